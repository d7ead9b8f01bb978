namespace PropensityMatching;

/// <summary>Replicates that drop or redraw a survey's clusters within its strata.</summary>
internal static class ClusterReplicates
{
    private delegate void DrawStratum(
        double fraction,
        Span<double> multipliers,
        Span<int> copies,
        Span<int> scratch,
        ref RandomStream random);

    /// <summary>Drops each cluster in turn, and scales the rest of its stratum by n / (n − 1).</summary>
    public static ReplicatePlan Jackknife(SurveyLayout survey)
    {
        (SurveyStratum Stratum, int Cluster)[] dropped =
        [
            .. survey
                .Strata.Where(stratum => stratum.Fraction < 1)
                .SelectMany(stratum =>
                    Enumerable.Range(stratum.First, stratum.Count).Select(cluster => (stratum, cluster))),
        ];
        static double Kept(SurveyStratum stratum) => Math.Max(1.0, stratum.Count - 1) / stratum.Count;
        void Drop(int index, double[] multipliers, int[] copies)
        {
            (SurveyStratum stratum, int cluster) = dropped[index];
            Array.Fill(multipliers, 1);
            Array.Fill(copies, 1);
            Array.Fill(multipliers, 1 / Kept(stratum), stratum.First, stratum.Count);
            multipliers[cluster] = 0;
            copies[cluster] = 0;
        }

        return new ReplicatePlan(
            dropped.Length,
            () => RowReplicates.ByGroup(survey.ClusterOfRow, survey.ClusterCount, Drop),
            survey.DegreesOfFreedom,
            Array.ConvertAll(dropped, entry => (1 - entry.Stratum.Fraction) * Kept(entry.Stratum)));
    }

    /// <summary>Draws n − 1 of a stratum's n clusters with replacement (Rao and Wu 1988).</summary>
    public static ReplicatePlan RaoWu(SurveyLayout survey, int count, int seed) =>
        Bootstrap(survey, count, seed, (fraction, multipliers, copies, _, ref random) =>
        {
            int size = copies.Length;
            for (int draw = 1; draw < size; draw++)
            {
                copies[random.NextIndex(size)]++;
            }

            double reach = Math.Sqrt(1 - fraction);
            for (int cluster = 0; cluster < size; cluster++)
            {
                multipliers[cluster] = 1 - reach + (reach * copies[cluster] * size / (size - 1));
                copies[cluster] = Math.Max(copies[cluster], Math.Sign(multipliers[cluster]));
            }
        });

    /// <summary>The mirror-match (Sitter 1992): k times over, draws n′ of the n clusters without replacement.</summary>
    public static ReplicatePlan Sitter(SurveyLayout survey, int count, int seed) =>
        Bootstrap(survey, count, seed, (fraction, multipliers, copies, order, ref random) =>
        {
            int size = copies.Length;
            int taken = Math.Max(1, (int)(fraction * size));
            double wanted = (size - taken) / (taken * (1 - fraction));
            double fewer = Math.Floor(wanted);

            // The variance goes as 1 / k, so that is what must be right on average.
            int rounds = (int)fewer + (random.NextUniform() < fewer * (fewer + 1 - wanted) / wanted ? 0 : 1);
            for (int cluster = 0; cluster < size; cluster++)
            {
                order[cluster] = cluster;
            }

            for (int round = 0; round < rounds; round++)
            {
                for (int place = 0; place < taken; place++)
                {
                    int other = place + random.NextIndex(size - place);
                    (order[place], order[other]) = (order[other], order[place]);
                    copies[order[place]]++;
                }
            }

            for (int cluster = 0; cluster < size; cluster++)
            {
                multipliers[cluster] = (double)copies[cluster] * size / ((double)rounds * taken);
            }
        });

    private static ReplicatePlan Bootstrap(SurveyLayout survey, int count, int seed, DrawStratum drawStratum)
    {
        DrawReplicate CreateDraw()
        {
            int[] scratch = new int[survey.ClusterCount];
            return RowReplicates.ByGroup(survey.ClusterOfRow, survey.ClusterCount, (index, multipliers, copies) =>
            {
                var random = new RandomStream(seed, index);
                Array.Clear(copies);
                foreach ((int first, int size, double fraction) in survey.Strata)
                {
                    if (size > 1 && fraction < 1)
                    {
                        drawStratum(
                            fraction,
                            multipliers.AsSpan(first, size),
                            copies.AsSpan(first, size),
                            scratch,
                            ref random);
                        continue;
                    }

                    // A certain stratum stays. A lone cluster is dropped or doubled, which measures it against the
                    // mean.
                    double multiplier = 1 + (Math.Sqrt(1 - fraction) * ((2 * random.NextIndex(2)) - 1));
                    Array.Fill(multipliers, multiplier, first, size);
                    Array.Fill(copies, (int)Math.Ceiling(multiplier), first, size);
                }
            });
        }

        return new ReplicatePlan(count, CreateDraw, survey.DegreesOfFreedom);
    }
}
