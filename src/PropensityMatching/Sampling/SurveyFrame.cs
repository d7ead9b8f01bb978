namespace PropensityMatching;

/// <summary>The whole sample from which rows were filtered, whose clusters all belong to the design.</summary>
/// <param name="Whole">The data before the filters.</param>
/// <param name="Analysed">Where the analysed rows are in them.</param>
internal sealed record SurveyFrame(StudyData Whole, int[] Analysed)
{
    /// <summary>Goes back through each filter for which the design's columns mean the same on both sides.</summary>
    public static SurveyFrame Of(SurveyDesign design, StudyData data, int[] rows, List<StudyWarning> warnings)
    {
        while (data.LastFilter is { } filter)
        {
            if (Array.Find(design.StructureColumns, name => !IsUnchanged(design, data, name)) is string changed)
            {
                WarnOfLostClusters(design, data, changed, warnings);
                break;
            }

            rows = Array.ConvertAll(rows, row => filter.Rows[row]);
            data = filter.Source;
        }

        return new SurveyFrame(data, rows);
    }

    // A column that replaced another is as good if it has the same sizes, or puts the same rows together.
    private static bool IsUnchanged(SurveyDesign design, StudyData data, string name)
    {
        if (data.CameThroughFilter(name))
        {
            return true;
        }

        RowFilter filter = data.LastFilter!;
        Column now = data.GetColumn(name);
        if (filter.Source.ColumnNames.Count(other => other == now.Name) != 1)
        {
            return false;
        }

        Column before = filter.Source.GetColumn(now.Name).Take(filter.Rows);
        if (name == design.PopulationSizes)
        {
            return before is NumericColumn old && now is NumericColumn sizes && old.Values.SequenceEqual(sizes.Values);
        }

        int[] oldIds = before.AsCategories().Codes;
        int[] newIds = now.AsCategories().Codes;
        int pairs = oldIds.Zip(newIds).Distinct().Count();
        return before.HasMissing == now.HasMissing
            && pairs == oldIds.Distinct().Count()
            && pairs == newIds.Distinct().Count();
    }

    // A cohort's clusters were not sampled by design, so those that a filter empties do not count.
    private static void WarnOfLostClusters(
        SurveyDesign design, StudyData data, string column, List<StudyWarning> warnings)
    {
        bool isSurvey = (design.Weight ?? design.Strata ?? design.PopulationSizes) is not null;
        if (isSurvey && data.LastFilter!.Source.RowCount > data.RowCount)
        {
            warnings.Add(
                WarningCode.DoubtfulVariance,
                $"The design column '{column}' was added or changed after Where, so the design lacks any clusters "
                    + "that the filter emptied, and the standard error may be too small. Make it before Where.");
        }
    }
}
