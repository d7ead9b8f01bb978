using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Replicates that know nothing of a survey's clusters.</summary>
internal static class RowReplicates
{
    /// <summary>Draws as many rows as there are, with replacement. A draw names a row by its rank.</summary>
    public static ReplicatePlan Bootstrap(int[] rowRanks, int count, int seed) =>
        OfUnits(rowRanks, rowRanks.Length, count, seed);

    /// <summary>Draws as many groups as there are, with replacement. A draw names a group by its rows' ranks.</summary>
    public static ReplicatePlan Bootstrap(RowGroups groups, int[] rowRanks, int count, int seed)
    {
        int[] ranks = groups.Ranks(rowRanks);

        // Rows in no group have no weight, so it does not matter which group they follow.
        int[] followed = Array.ConvertAll(groups.GroupOfRow, group => group < 0 ? 0 : ranks[group]);
        return OfUnits(followed, groups.Count, count, seed);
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

    private static ReplicatePlan OfUnits(int[] unitOfRow, int units, int count, int seed)
    {
        DrawReplicate CreateDraw()
        {
            int[] unitCopies = new int[units];
            return (index, multipliers, copies) =>
                Draw(new RandomStream(seed, index), unitOfRow, unitCopies, multipliers, copies);
        }

        return new ReplicatePlan(count, CreateDraw, double.PositiveInfinity);
    }

    [MethodImpl(Lanes.Hot)]
    private static void Draw(RandomStream random, int[] unitOfRow, int[] unitCopies, double[] multipliers, int[] copies)
    {
        Array.Clear(unitCopies);
        for (int draw = 0; draw < unitCopies.Length; draw++)
        {
            unitCopies[random.NextIndex(unitCopies.Length)]++;
        }

        for (int row = 0; row < unitOfRow.Length; row++)
        {
            int drawn = unitCopies[unitOfRow[row]];
            copies[row] = drawn;
            multipliers[row] = drawn;
        }
    }
}
