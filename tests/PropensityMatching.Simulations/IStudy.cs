namespace PropensityMatching.Simulations;

/// <summary>What the command line can run, store and write a page of.</summary>
internal interface IStudy
{
    /// <summary>Its name on the command line, and that of its results file and its page.</summary>
    string Name { get; }

    /// <summary>Whether it sets a paper's tables beside ours.</summary>
    bool RerunsPaper => false;

    /// <summary>Runs without storing, and gives the results as Markdown.</summary>
    string Try(Options options);

    /// <summary>Runs, and stores the results at a path.</summary>
    void Run(Options options, string path);

    /// <summary>Its page, made from the results at a path; null if they are incomplete.</summary>
    Section? Page(string path);
}
