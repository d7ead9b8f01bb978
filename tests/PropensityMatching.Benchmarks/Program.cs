using BenchmarkDotNet.Running;
using PropensityMatching.Benchmarks;

switch (args)
{
    case ["ratios", .. string[] names]:
        Ratios.Compare(Chosen(names));
        break;
    case ["scaling", .. string[] names]:
        Scale.CompareTenfold(Chosen(names));
        break;
    case ["memory"]:
        Scale.MeasureLargest();
        break;
    case ["server"]:
        ServerGuest.Measure();
        break;
    case ["wide", .. string[] names]:
        WideData.Measure(names);
        break;
    case ["wide-case", string name]:
        WideData.MeasureOne(name);
        break;
    case ["acic", string folder, string replicate, .. string[] names] when int.TryParse(replicate, out int number):
        Acic.Measure(folder, number, names);
        break;
    case ["lasso"]:
        SparseLasso.Compare(rows: 100_000, codes: 10_000);
        break;
    case ["lasso", string folder]:
        SparseLasso.Measure(folder);
        break;
    case ["lasso-memory"]:
        SparseLasso.MeasureLarge(rows: 1_000_000, codes: 50_000);
        break;
    case ["imputation"]:
        ImputationSpeed.Compare();
        break;
    case ["growth", "imputation", string rows] when int.TryParse(rows, out int count):
        Growth.OfImputation(count);
        break;
    case ["growth", "codes", string rows] when int.TryParse(rows, out int count):
        Growth.OfCodes(count);
        break;
    case ["growth", "subgroups", string rows] when int.TryParse(rows, out int count):
        Growth.OfSubgroups(count);
        break;
    case ["heap-limit"]:
        HeapLimit.Measure();
        break;
    case ["augmented", string rows] when int.TryParse(rows, out int count):
        AugmentedRisk.Compare(count);
        break;
    case ["survival"]:
        SurvivalCosts.Measure();
        break;
    case ["hidden-bias", string rows] when int.TryParse(rows, out int count):
        HiddenBiasCosts.Measure(count);
        break;
    case ["trial", string people, string periods]:
        TrialSpeed.Compare(Whole(people), Whole(periods));
        break;
    case ["trial-scaling", string people, string periods]:
        TrialSpeed.CompareTenfold(Whole(people), Whole(periods));
        break;
    case ["trial-fit", string csv, string periods]:
        TrialSpeed.TimeFile(csv, Whole(periods));
        break;
    case ["trial-peak", string people, string periods]:
        TrialSpeed.Peak(Whole(people), Whole(periods));
        break;
    case ["curve-groups", string rows]:
        CurveGroups.Measure(Whole(rows));
        break;
    case ["designs"]:
        DesignCosts.CompareTenfold();
        break;
    case ["arms", string rows]:
        DesignCosts.CompareArms(Whole(rows));
        break;
    case ["hard-cases"]:
        HardCases.Measure();
        break;
    case ["kernels", .. string[] options]:
        BenchmarkRunner.Run<Kernels>(args: options);
        break;
    case ["whole"]:
        Ratios.CompareWholeJobs();
        break;
    case ["synthetic", string name, string rows] when int.TryParse(rows, out int count):
        Scale.TimeOne(Job.Named(name), count);
        break;
    case ["peak", string csv]:
        Scale.Peak(csv);
        break;
    default:
        Console.Error.WriteLine(
            "Usage: ratios [JOB...] | whole | scaling [JOB...] | memory | server | wide [CASE...] | hard-cases\n"
                + "       kernels | survival | acic FOLDER REPLICATE [METHOD...] | lasso [FOLDER] | lasso-memory\n"
                + "       trial PEOPLE PERIODS | trial-scaling PEOPLE PERIODS | curve-groups ROWS\n"
                + "       augmented ROWS | imputation | heap-limit | hidden-bias ROWS | designs | arms ROWS\n"
                + "       growth imputation|codes|subgroups ROWS");
        return 2;
}

return 0;

static IEnumerable<Job> Chosen(string[] names) => names.Length == 0 ? Job.All : names.Select(Job.Named);

static int Whole(string text) => int.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
