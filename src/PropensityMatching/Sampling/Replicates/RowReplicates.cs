using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Replicates that know nothing of a survey's clusters.</summary>
internal static class RowReplicates
{
    /// <summary>Draws as many rows as there are, with replacement.</summary>
    public static ReplicatePlan Bootstrap(int count, int seed) =>
        new(
            count,
            () => (index, multipliers, copies) => Draw(seed, index, multipliers, copies),
            double.PositiveInfinity);

    /// <summary>Draws as many groups as there are, with replacement.</summary>
    public static ReplicatePlan Bootstrap(RowGroups groups, int count, int seed)
    {
        // Rows in no group have no weight, so it does not matter which group they follow.
        int[] followed = Array.ConvertAll(groups.GroupOfRow, group => Math.Max(0, group));
        return Bootstrap(count, seed) with
        {
            CreateDraw = () =>
                ByGroup(followed, groups.Count, (index, multipliers, copies) => Draw(seed, index, multipliers, copies)),
        };
    }

    /// <summary>The replicate weights that a survey ships.</summary>
    public static ReplicatePlan Shipped(SurveyLayout survey, double[] weights) =>
        new(
            survey.Replicates.Length,
            () =>
                (index, multipliers, copies) =>
                {
                    for (int row = 0; row < weights.Length; row++)
                    {
                        multipliers[row] = survey.Replicates[index].Weights[row] / weights[row];
                        copies[row] = Math.Sign(multipliers[row]);
                    }
                },
            survey.DegreesOfFreedom,
            Array.ConvertAll(survey.Replicates, replicate => replicate.Scale));

    /// <summary>Turns a draw of groups into a draw of their rows.</summary>
    public static DrawReplicate ByGroup(int[] groupOfRow, int groups, DrawReplicate drawGroups)
    {
        double[] groupMultipliers = new double[groups];
        int[] groupCopies = new int[groups];
        return (index, multipliers, copies) =>
        {
            drawGroups(index, groupMultipliers, groupCopies);
            Vectors.Gather(groupMultipliers, groupOfRow, multipliers);
            Vectors.Gather(groupCopies, groupOfRow, copies);
        };
    }

    [MethodImpl(Lanes.Hot)]
    private static void Draw(int seed, int index, double[] multipliers, int[] copies)
    {
        var random = new RandomStream(seed, index);
        Array.Clear(copies);
        for (int draw = 0; draw < copies.Length; draw++)
        {
            copies[random.NextIndex(copies.Length)]++;
        }

        for (int unit = 0; unit < copies.Length; unit++)
        {
            multipliers[unit] = copies[unit];
        }
    }
}
