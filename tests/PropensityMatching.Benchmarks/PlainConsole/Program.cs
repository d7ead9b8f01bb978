using PropensityMatching;
using PropensityMatching.Benchmarks;

// A user's program, which PlainConsole builds outside the repository against the packed library. It prints numbers.
switch (args)
{
    case ["job", string name, string csv]:
        {
            StudyData data = StudyData.ReadCsv(csv);
            Effect? effect = null;
            double first = Timing.Seconds(() => effect = Job.Named(name).Fit(data));
            Job job = Job.Named(name);
            double warm = Timing.WarmSeconds(() => job.Fit(data));
            Console.WriteLine(FormattableString.Invariant($"{first} {warm} {effect!.Estimate} {effect.StandardError}"));
            break;
        }

    case ["million", string csv]:
        {
            StudyData data = StudyData.Empty;
            HazardRatioResult? result = null;
            double reading = Timing.Seconds(() => data = StudyData.ReadCsv(csv));
            double fitting = Timing.Seconds(() => result = Job.Study.HazardRatio("time", "status").Fit(data));
            double balance = Timing.Seconds(() => result!.Sample.Balance.ToString());
            Console.WriteLine(FormattableString.Invariant($"{reading} {fitting} {balance}"));
            break;
        }

    case ["rotterdam", string csv]:
        Console.WriteLine(
            Study.Of("hormon")
                .WithPropensity("age + meno + size + grade + nodes + pgr + er + chemo")
                .WithEstimand(Estimand.Att)
                .HazardRatio("dtime", "death")
                .Fit(StudyData.ReadCsv(csv)));
        break;
}
