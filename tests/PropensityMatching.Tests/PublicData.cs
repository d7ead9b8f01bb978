namespace PropensityMatching.Tests;

/// <summary>The public data sets, and the studies that the reference values were computed for.</summary>
internal static class PublicData
{
    public const string RotterdamCovariates = "age + meno + size + grade + nodes + pgr + er + chemo";
    public const string LalondeCovariates = "age + educ + race + married + nodegree + re74 + re75";

    public static readonly StudyData Rotterdam = StudyData.ReadCsv(Repository.PathOf("data/rotterdam.csv"));
    public static readonly StudyData Lalonde = StudyData.ReadCsv(Repository.PathOf("data/lalonde.csv"));
    public static readonly StudyData Colon = StudyData.ReadCsv(Repository.PathOf("data/colon.csv"));
    public static readonly StudyData Nhanes = StudyData.ReadCsv(Repository.PathOf("data/nhanes.csv"));

    public static readonly Study Hormone = Study.Of("hormon").WithPropensity(RotterdamCovariates);
    public static readonly Study Training = Study.Of("treat").WithPropensity(LalondeCovariates);

    public static readonly SurveyDesign NhanesDesign =
        SurveyDesign.Of("WTMEC2YR").WithClusters("SDMVPSU").WithStrata("SDMVSTRA");

    public static readonly Study Sex = Study.Of("RIAGENDR")
        .WithTreatedValue(2)
        .WithPropensity("factor(race) + agecat")
        .WithMissingValues(MissingValues.DropRows)
        .WithSurvey(NhanesDesign);
}
