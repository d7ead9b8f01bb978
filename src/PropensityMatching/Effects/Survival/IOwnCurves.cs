namespace PropensityMatching;

/// <summary>A weigher whose weights change over follow-up, and which therefore makes the risk tables itself.</summary>
internal interface IOwnCurves
{
    ArmCurves CurvesOf(FollowUpData followUp);
}
