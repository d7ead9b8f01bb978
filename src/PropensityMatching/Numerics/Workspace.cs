namespace PropensityMatching;

/// <summary>
/// The scratch arrays that steps have finished with. Faulting in fresh memory can take longer than the arithmetic done
/// on it. Only running fits hold the workspace, so the collector takes it from an idle library.
/// </summary>
internal sealed class Workspace
{
    private const int MostArrays = 16;

    private static readonly WeakReference<Workspace?> Latest = new(null);

    private readonly List<Array> _free = [];

    public static Workspace Shared
    {
        get
        {
            lock (Latest)
            {
                if (!Latest.TryGetTarget(out Workspace? workspace))
                {
                    Latest.SetTarget(workspace = new Workspace());
                }

                return workspace;
            }
        }
    }

    /// <summary>Runs a fit, whose steps find each other's scratch even if the collector runs between them.</summary>
    public static T Hold<T>(Func<T> fit)
    {
        Workspace held = Shared;
        T result = fit();
        GC.KeepAlive(held);
        return result;
    }

    /// <summary>A free array of just that length, which becomes the caller's own; null if there is none.</summary>
    public T[]? Take<T>(int length)
    {
        lock (_free)
        {
            for (int place = _free.Count - 1; place >= 0; place--)
            {
                if (_free[place].Length == length && _free[place].GetType() == typeof(T[]))
                {
                    var array = (T[])_free[place];
                    _free.RemoveAt(place);
                    return array;
                }
            }

            return null;
        }
    }

    public void Keep(Array scratch)
    {
        lock (_free)
        {
            if (_free.Count == MostArrays)
            {
                _free.RemoveAt(0);
            }

            _free.Add(scratch);
        }
    }
}
