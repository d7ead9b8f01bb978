namespace PropensityMatching.Simulations;

/// <summary>Fits one sample, starting from a study that has the treatment, a seed and one thread.</summary>
internal delegate Finding Fitter(Study study, StudyData data);
