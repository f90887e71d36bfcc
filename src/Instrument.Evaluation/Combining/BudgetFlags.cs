using Instrument.Evaluation.Datasets;
using Instrument.Files.Layout;
using Instrument.Metrology.Text;
using Instrument.Statistics;

namespace Instrument.Evaluation.Combining;

/// <summary>The warnings that go with a combined result.</summary>
public static class BudgetFlags
{
    // Of the half-width: about what rounding U to two digits may cost.
    private const double Agreement = 0.05;

    public static IEnumerable<Flag> OfMethods(GumResult gum, KurtosisResult kurtosis, MonteCarloResult trials, BudgetFile file)
    {
        if (trials.FirstFailedInputs?.ToArray() is { } inputs)
        {
            yield return new(
                "failed-trials",
                $"The model has no value in {Notation.Fixed(trials.FailedTrials, 0)} of {Notation.Fixed(trials.Trials, 0)} trials; "
                + $"in the first, {file.Model.Failure(inputs)}. Check the inputs' distributions.");
        }

        if (trials is { HalfWidth: not null, Stable: false })
        {
            yield return new(
                "unstable",
                $"After {Notation.Fixed(trials.Trials, 0)} trials, the last digit of the Monte Carlo result still depends on the seed; "
                + "ask for more with --trials.");
        }

        foreach ((string name, CombinedResult method) in new (string, CombinedResult)[] { ("GUM", gum), ("kurtosis", kurtosis) })
        {
            if (method.HalfWidth is not null && trials is { Low: double low, High: double high }
                && Math.Max(
                    Math.Abs((method.Value - method.HalfWidth - low).GetValueOrDefault()),
                    Math.Abs((method.Value + method.HalfWidth - high).GetValueOrDefault())) is var miss
                && miss > (Agreement * trials.HalfWidth) + (1e-15 * Math.Abs(low)))
            {
                yield return new(
                    "methods-disagree",
                    $"An end of the {name} interval is {Notation.Digits(miss, 2, file.Unit)} from Monte Carlo's, "
                    + $"{100 * miss / trials.HalfWidth:0} % of U. " +
                    "The model is curved within the inputs' spread, or the result is far from normal; state the Monte Carlo interval.");
            }
        }
    }

    public static IEnumerable<Flag> OfFile(BudgetFile file) =>
    [
        .. file.Inputs.Where(input => !file.Model.Names.Contains(input.Name))
        .Select(input => new Flag("unused-input", $"The model does not use '{input.Name}', so it adds nothing; check the formula.")),
        .. file.ReadTogether.Where(group => group is [{ File: not null }])
        .Select(group => group[0])
        .GroupBy(input => input.File)
        .Where(same => same.Count() > 1)
        .Select(same => new Flag(
            "same-file",
            $"{string.Join(", ", same.Select(input => input.Name))} come from one file but count as uncorrelated; "
            + "if they were read together, list them under 'simultaneous'.")),
    ];

    /// <summary>What the reader assumed or passed over in an input's file, and what a recording knows that the budget does not.</summary>
    public static IEnumerable<Flag> OfSource(Dataset stored)
    {
        IEnumerable<string> unread = stored.Notes.Skipped.Where(SkippedRows.MayBeReadings)
            .Select(note => $"Rows skipped: {note.Rows} from line {note.FirstLine}, {note.Reason}.");
        foreach (string note in
            unread.Concat(
                stored.Notes.Remarks.Select(
                    remark => remark.Contains(" --", StringComparison.Ordinal)
                        ? $"{remark} A budget has no such option, so mend the file."
                        : remark)))
        {
            yield return new("file-note", note);
        }

        if (stored.Channels[0].BudgetNode is { } recorded
            && recorded.All.Any(one => one.Model.Terms.Count > 0 || one.Model.Constants.Any(constant => constant.Terms.Count > 0)))
        {
            yield return new(
                "recorded-terms",
                "The recording has type B terms for it, which a budget file does not take over; state those that apply under 'typeB'.");
        }
    }

    public static IEnumerable<Flag> OfReadings(BudgetInput input, Analysis analysis)
    {
        IEnumerable<Flag?> flags =
        [
            .. input.Flags,
            analysis.S == 0
                ? new Flag(
                    "constant",
                    $"Every reading is the same, so they show no uncertainty{(input.Terms.Count == 0 ? "; add a 'resolution' term" : "")}.")
                : null,
            analysis.Cleaning.Outliers > 0
                ? new Flag("outliers", $"{analysis.Cleaning.Outliers} of the readings were left out as gross.")
                : null,
        ];
        return flags.OfType<Flag>().Select(flag => flag with { Text = $"{input.Name}: {flag.Text}" });
    }
}
