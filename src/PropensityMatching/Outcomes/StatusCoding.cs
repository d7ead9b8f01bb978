using System.Globalization;

namespace PropensityMatching;

/// <summary>A status column as flags. Nothing is guessed: a status that could be read two ways is refused.</summary>
/// <param name="IsEvent">Whether each row ends in the event.</param>
/// <param name="IsCompeting">Whether it ends in a competing event; null when none is named.</param>
/// <param name="EventValue">The status that was taken as the event.</param>
internal sealed record StatusCoding(bool[] IsEvent, bool[]? IsCompeting, string EventValue)
{
    private const int MostStatuses = 20;

    private const string OtherEndings =
        "Name every value after which the event could still happen unseen, as after a move or the study's end, in "
        + "WithCensoringReasons, and those that rule it out, as death does, in WithCompetingEvents.";

    public bool IsCensored(int row) => !IsEvent[row] && IsCompeting?[row] != true;

    /// <exception cref="StudyDataException">The status has a value whose meaning was not stated.</exception>
    public static StatusCoding Read(StudyData data, FollowUp followUp)
    {
        Column column = data.GetColumn(followUp.Status);
        if (followUp is { Events: [], HasCompetingEvents: false, CensoringReasons: [] })
        {
            return OfIndicator(data, column);
        }

        string[] events = followUp.EventValues;
        var whole = data.Unfiltered(column.Name).Whole.GetColumn(column.Name) as NumericColumn;
        Array.ForEach(
            [.. events, .. followUp.CompetingEvents, .. followUp.CensoringReasons],
            value => whole?.RefuseIfAmbiguous(value));

        var levels = StatusLevels.Of(column);
        RequirePresent(data, levels, events, "the event");
        RequirePresent(data, levels, followUp.CompetingEvents, "a competing event");

        bool[] levelIsEvent = levels.Among(events);
        bool[] levelCompetes = levels.Among(followUp.CompetingEvents);
        RequireOneMeaningEach(levels, followUp);

        return new StatusCoding(
            levels.ByRow(levelIsEvent),
            followUp.HasCompetingEvents ? levels.ByRow(levelCompetes) : null,
            string.Join(" or ", events));
    }

    private static void RequireOneMeaningEach(StatusLevels levels, FollowUp followUp)
    {
        string name = levels.Column.Name;
        string[][] stated = [followUp.EventValues, followUp.CompetingEvents, followUp.CensoringReasons];
        bool[][] roles = Array.ConvertAll(stated, levels.Among);
        int RolesOf(int level) => roles.Count(role => role[level]);

        if (levels.Column.Levels.Where((_, level) => RolesOf(level) > 1).FirstOrDefault() is string twice)
        {
            throw new StudyDataException(
                $"In the status '{name}', {Wording.Quote(twice)} is both the event and a competing event or a reason "
                    + "for censoring. State the event with WithEvent.",
                name);
        }

        string[] unnamed = [.. levels.Column.Levels.Where((_, level) => RolesOf(level) == 0)];
        if (unnamed.Length > (followUp.CensoringReasons is [] ? 1 : 0))
        {
            throw new StudyDataException(
                $"The status '{name}' holds {levels}, and the meaning of {Phrases.Names(unnamed)} is not stated. "
                    + (followUp.CensoringReasons is [] ? "Only one value can be censoring without being named. " : "")
                    + $"{OtherEndings} Name any that count as the event in WithEvent.",
                name);
        }
    }

    private static StatusCoding OfIndicator(StudyData data, Column column)
    {
        if (column is not NumericColumn { Values: double[] values })
        {
            throw NotAnIndicator(data, column, row => true);
        }

        if (!Vectors.IsBinary(values))
        {
            throw NotAnIndicator(data, column, row => values[row] is not (0 or 1));
        }

        bool[] isEvent = Vectors.AreOne(values);
        int firstEvent = Array.IndexOf(isEvent, true);
        return new StatusCoding(isEvent, null, firstEvent < 0 ? "1" : column.Text(firstEvent)!);
    }

    private static StudyDataException NotAnIndicator(StudyData data, Column column, Func<int, bool> isAtFault)
    {
        var levels = StatusLevels.Of(column);
        string remedy = levels.Numbers?.Length > MostStatuses
            ? "So many numbers look like a time. Name the time first, and then the status."
            : $"Say which is the event with FollowUp.Of(time, status).WithEvent. {OtherEndings}";
        if (levels.Numbers is { Length: > 2 } numbers && Array.TrueForAll(numbers, n => n >= 0 && double.IsInteger(n)))
        {
            remedy = $"If it counts each row's events, use Study.CountRate. Otherwise: {remedy}";
        }

        return data.Fault(column.Name, data.RowsWhere(isAtFault), "is neither 0 nor 1", $"It holds {levels}. {remedy}");
    }

    // A subgroup may lack a cause, but a value that the whole data lack is a slip of the pen.
    private static void RequirePresent(StudyData data, StatusLevels levels, string[] values, string role)
    {
        string name = levels.Column.Name;
        foreach (string value in values.Where(value => !levels.Has(value)))
        {
            if (!StatusLevels.Of(data.Unfiltered(name).Whole.GetColumn(name)).Has(value))
            {
                throw new StudyDataException(
                    $"The status '{name}' holds {levels}, but {role} is given as {Wording.Quote(value)}.", name);
            }
        }
    }

    /// <summary>The distinct values of a status, with their numbers if it is numeric.</summary>
    private sealed record StatusLevels(CategoricalColumn Column, double[]? Numbers)
    {
        public static StatusLevels Of(Column status)
        {
            if (status is not NumericColumn { Values: double[] values })
            {
                return new StatusLevels(status.AsCategories(), null);
            }

            int[] codes = Arrays.Uninitialized<int>(values.Length);
            if (!status.HasMissing && DistinctValues.Number(values, codes) is double[] distinct)
            {
                string[] texts = [.. distinct.Select((_, code) => status.Text(Array.IndexOf(codes, code)) ?? "")];
                return new StatusLevels(new CategoricalColumn(status.Name, codes, texts), distinct);
            }

            CategoricalColumn levels = status.AsCategories();
            double[] numbers = new double[levels.Levels.Length];
            for (int row = 0; row < values.Length; row++)
            {
                if (levels.Codes[row] >= 0)
                {
                    numbers[levels.Codes[row]] = values[row];
                }
            }

            return new StatusLevels(levels, numbers);
        }

        public bool Has(string value) => Among([value]).Contains(true);

        /// <summary>Whether each level is one of the values.</summary>
        public bool[] Among(string[] values) =>
            [.. Column.Levels.Select((_, level) => values.Any(value => Means(level, value)))];

        public bool[] ByRow(bool[] byLevel)
        {
            bool[] flags = Arrays.Uninitialized<bool>(Column.Length);
            Vectors.Gather(byLevel, Column.Codes, flags);
            return flags;
        }

        public override string ToString() =>
            Phrases.List(Column.Levels.Zip(
                Column.CountLevels(),
                (level, count) => $"{Wording.Quote(level)} ({Phrases.Count(count, "row", "rows")})"));

        private bool Means(int level, string value)
        {
            if (string.Equals(Column.Levels[level].Trim(), value, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }

            return bool.TryParse(value, out bool flag)
                ? Numbers?[level] == (flag ? 1 : 0)
                : double.TryParse(value, CultureInfo.InvariantCulture, out double number) && Numbers?[level] == number;
        }
    }
}
