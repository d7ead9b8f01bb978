namespace PropensityMatching;

/// <summary>The columns of a Cox model of both arms, with those that depend on a row's arm.</summary>
/// <param name="Design">The columns, of which treatment is the first.</param>
/// <param name="Switches">How they would change if each row were in a given arm.</param>
internal sealed record HazardDesign(ModelDesign Design, ArmSwitch[] Switches)
{
    /// <summary>A design in which only the treatment itself changes.</summary>
    public static HazardDesign Of(ModelDesign onTreatment, Cohort cohort)
    {
        double[] treated = cohort.Arms[Cohort.Treated];
        double[] ChangeTo(int arm) => Array.ConvertAll(treated, own => arm - own);
        return new(onTreatment, [new ArmSwitch(1, [ChangeTo(Cohort.Control), ChangeTo(Cohort.Treated)])]);
    }
}

/// <summary>One column of a design, and for each arm what would be added to it in each row.</summary>
internal sealed record ArmSwitch(int Column, double[][] Changes);
