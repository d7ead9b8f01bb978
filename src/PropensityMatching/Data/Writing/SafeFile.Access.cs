using System.Runtime.InteropServices;
using System.Text;

namespace PropensityMatching;

// Who may read a file on Linux. .NET gives neither a file's group nor its access list, so these come from the system.
internal static partial class SafeFile
{
    /// <summary>Gives the draft the target's owner, group and mode. False if the two would still differ.</summary>
    private static bool TryGiveAccessOf(string target, FileStream draft)
    {
        if (!OperatingSystem.IsLinux())
        {
            return false;
        }

        try
        {
            byte[] targetPath = Terminated(target);
            byte[] draftPath = Terminated(draft.Name);
            if (IdentityOf(targetPath) is not { Names: 1 } wanted
                || HasAttributes(targetPath)
                || HasAttributes(draftPath))
            {
                return false;
            }

            int descriptor = (int)draft.SafeFileHandle.DangerousGetHandle();
            if (IdentityOf(draftPath) != wanted && ChangeOwner(descriptor, wanted.Owner, wanted.Group) != 0)
            {
                return false;
            }

            File.SetUnixFileMode(draft.SafeFileHandle, File.GetUnixFileMode(target));
            return IdentityOf(draftPath) == wanted;
        }
        catch (Exception error) when (error is TypeLoadException or IOException or UnauthorizedAccessException)
        {
            // An old C library lacks statx, and some file systems have no modes.
            return false;
        }
    }

    private static byte[] Terminated(string path) => Encoding.UTF8.GetBytes(path + '\0');

    // Unlike struct stat, struct statx has one layout on every processor.
    private static Identity? IdentityOf(byte[] path)
    {
        const int WorkingFolder = -100;
        const uint LinksOwnerAndGroup = 0x4 | 0x8 | 0x10;
        uint[] status = new uint[64];
        return ReadStatus(WorkingFolder, path, 0, LinksOwnerAndGroup, status) == 0
            && (status[0] & LinksOwnerAndGroup) == LinksOwnerAndGroup
                ? new Identity(Names: status[4], Owner: status[5], Group: status[6])
                : null;
    }

    // An access list is an extended attribute, and so is a security label. A draft may inherit one from its folder.
    private static bool HasAttributes(byte[] path) => ListAttributes(path, list: 0, size: 0) > 0;

    [DllImport("libc", EntryPoint = "statx")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int ReadStatus(int folder, byte[] path, int flags, uint mask, [Out] uint[] status);

    [DllImport("libc", EntryPoint = "listxattr")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern nint ListAttributes(byte[] path, nint list, nuint size);

    [DllImport("libc", EntryPoint = "fchown")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int ChangeOwner(int descriptor, uint owner, uint group);

    /// <summary>How many hard links a file has, and whose it is.</summary>
    private readonly record struct Identity(uint Names, uint Owner, uint Group);
}
