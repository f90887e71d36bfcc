using Instrument.Core;
using Instrument.Evaluation.Datasets;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Results;
using Instrument.Statistics;

namespace Instrument.Evaluation.Propagation;

/// <summary>What a user asks of <c>propagate</c>, and the work on one channel.</summary>
public sealed record PropagationRequest
{
    // Below this many effective readings, what is left after cleaning is more likely the signal than its noise.
    private const int MinReadingsForNoise = 20;

    public IReadOnlyList<string> Steps { get; init; } = [];

    /// <summary>A stated standard deviation of the noise; null to measure it.</summary>
    public double? Noise { get; init; }

    /// <summary>The quiet span in which to measure the noise; null for the whole record.</summary>
    public string? NoiseFrom { get; init; }

    /// <summary>So many equal sections; null to split where u changes.</summary>
    public int? Sections { get; init; }

    /// <summary>Spans of the result that get a summary of their own.</summary>
    public IReadOnlyList<string> Spans { get; init; } = [];

    public int Trials { get; init; } = 1000;

    public int Seed { get; init; } = 1;

    /// <summary>
    /// A term's errors. While the readings keep one sign, its gain and offset act as one; otherwise as two, each reading keeping its u.
    /// </summary>
    public static IEnumerable<SystematicError> ErrorsOf(ReadingTerm term, double least, double most)
    {
        // Noise around a resting zero does not count as the other sign.
        if (term.Offset == 0 || term.Gain * Math.Min(term.Zero - least, most - term.Zero) <= term.Offset / 10)
        {
            return [new(term.Law, term.Offset == 0 ? x => term.Gain * (x - term.Zero) : term.At)];
        }

        double Widening(double x) => term.At(x) / double.Hypot(term.Gain * (x - term.Zero), term.Offset);
        return [new(term.Law, x => term.Gain * (x - term.Zero) * Widening(x)), new(term.Law, x => term.Offset * Widening(x))];
    }

    public PropagatedChannel Run(DatasetChannel channel, AnalysisOptions options, IProgress<double>? progress = null)
    {
        double[] readings = channel.Readings.ToArray();
        double[] valid = readings.Where(double.IsFinite).ToArray() is [_, ..] some
            ? some
            : throw new InputException($"{channel.Name}: no reading is valid.");
        RecordAxis axis = RecordAxis.Of(readings.Length, channel.Interval);
        StepChain chain = new(Steps, readings, axis, channel.Unit);
        Range[] spans = [.. Spans.Select(span => chain.Axis.Span(span, "--span"))];

        // Only the level matters for the systematic terms.
        MeasurementResult level = channel.Result(new Analysis { N = valid.Length, Mean = RecordSteps.Mean(valid) });
        List<Flag> flags = level.Flags.FirstOrDefault(flag => flag.Code == "budget-incomplete") is { } incomplete
            ? throw new InputException($"{channel.Name}: {incomplete.Text}")
            : [.. level.Flags, .. chain.Flags];
        RecordErrors errors = NoiseOf(readings, axis, options, flags) with
        {
            Systematic = [.. level.Budget?.Reading.Terms.SelectMany(term => ErrorsOf(term, valid.Min(), valid.Max())) ?? []],
        };
        if (errors is { Noise: 0, Systematic: [] })
        {
            throw new InputException(
                $"{channel.Name}: the readings have no noise and no type B term, so there is nothing to propagate. "
                + "Add --type-b or --noise.");
        }

        UncertainRecord? output =
            Steps.Count == 0 ? null : RecordPropagation.Through(readings, errors, chain.Apply, Trials, Seed, progress);
        if (output?.Values.Where((value, i) => double.IsFinite(value) && !double.IsFinite(output.U[i])).Count() is > 0 and int unknown)
        {
            flags.Add(
                new(
                    "failed-trials",
                    $"{unknown} of the points have no u, because a step had no value for them in some trial; "
                    + "the readings come within their uncertainty of where a formula fails."));
        }

        return new(
            channel.Name,
            new(errors.Noise, Noise is null ? "measured" : "stated", errors.NoiseAcf.Count),
            [.. level.Budget?.Contributions.Skip(1) ?? []],
            Steps, output is null ? null : Trials, output is null ? null : Seed,
            Banded.Of(UncertainRecord.Of(readings, errors), channel.Unit, axis, Sections, output is null ? spans : []),
            output is null ? null : Banded.Of(output, chain.Unit, chain.Axis, Sections, spans),
            flags);
    }

    private RecordErrors NoiseOf(double[] readings, RecordAxis axis, AnalysisOptions options, List<Flag> flags)
    {
        RecordErrors noise = new() { Noise = Noise ?? 0 };
        if (Noise is null)
        {
            Inspection seen = Analyzer.Inspect(readings.AsSpan(NoiseFrom is null ? .. : axis.Span(NoiseFrom, "--noise-from")), options);
            noise = seen.Analysis.N >= 2
                ? RecordErrors.NoiseOf(seen)
                : throw new InputException("The noise cannot be measured from fewer than two readings. State it with --noise.");
            if (seen.Analysis.NEff < MinReadingsForNoise || seen.Analysis.Flags.Any(flag => flag.Code is "step" or "settling" or "flicker"))
            {
                flags.Add(
                    new(
                        "noise-doubtful",
                        "What was measured as noise is slow or short, and may be part of the signal; name a quiet span with --noise-from, "
                        + "or state it with --noise."));
            }

            if (seen.Outliers.Count > 0)
            {
                flags.Add(
                    new(
                        "outliers",
                        $"{seen.Outliers.Count} of the readings lie far outside the noise. They stay in the record, "
                        + "and their u does not cover that."));
            }
        }

        return options.KnownAcf is not { } known
            ? noise
            : noise with { NoiseAcf = [.. Enumerable.Range(1, (int)Math.Min(known.LastLag, 4L * readings.Length)).Select(lag => known.At(lag))] };
    }
}
