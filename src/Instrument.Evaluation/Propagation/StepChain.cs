using Instrument.Core;
using Instrument.Metrology.Formulas;
using Instrument.Statistics;

namespace Instrument.Evaluation.Propagation;

/// <summary>The steps of <c>propagate</c>, fitted to one record: each is checked against what the one before gives.</summary>
public sealed class StepChain
{
    public static readonly string[] Names =
        ["formula", "moving-average", "low-pass", "mean", "rms", "integral", "derivative", "spectrum", "cut"];

    private readonly List<Func<double[], double[]>> _steps = [];
    private readonly double[] _record;

    /// <param name="steps">Each as NAME or NAME:ARGUMENT.</param>
    /// <param name="readings">The record.</param>
    /// <param name="axis">Where its points lie.</param>
    /// <param name="unit">Its unit.</param>
    public StepChain(IEnumerable<string> steps, double[] readings, RecordAxis axis, string? unit)
    {
        (_record, Axis, Unit) = ([.. readings], axis, unit);
        foreach (string step in steps)
        {
            string[] parts = step.Split([':', '='], 2, StringSplitOptions.TrimEntries);
            string place = $"--step {(step.Length > 60 ? parts[0] : step)}";
            _steps.Add(Plan(parts[0], parts.ElementAtOrDefault(1), place));
            _record = _steps[^1](_record);
            if (!_record.Any(double.IsFinite))
            {
                throw new InputException($"{place}: no point has a value after this step.");
            }
        }
    }

    /// <summary>Of the result.</summary>
    public RecordAxis Axis { get; private set; }

    /// <summary>Of the result; null after a formula.</summary>
    public string? Unit { get; private set; }

    /// <summary>What a user should know about the result.</summary>
    public List<Flag> Flags { get; } = [];

    public double[] Apply(double[] record) => _steps.Aggregate(record, (sofar, step) => step(sofar));

    private Func<double[], double[]> Plan(string name, string? argument, string place) => (name, argument) switch
    {
        ("formula", { } text) => Pointwise(new Formula(text, problem => new InputException($"{place}: {problem}")), place),
        ("moving-average", { } length) => Moving(RecordSteps.MovingAverage, Axis.Length(length, place)),
        ("rms", { } length) => Moving(RecordSteps.MovingRms, Axis.Length(length, place)),
        ("rms", null) => Whole(RecordSteps.Rms),
        ("mean", null) => Whole(RecordSteps.Mean),
        ("low-pass", { } cutoff) => LowPass(cutoff, place),
        ("integral", null) => Integral(place),
        ("derivative", null) => Derivative(place),
        ("spectrum", _) => Spectrum(argument ?? "hann", place),
        ("cut", { } span) => Cut(Axis.Span(span, place)),
        ("mean" or "integral" or "derivative", _) => throw new InputException($"{place}: {name} takes nothing after it."),
        _ when Names.Contains(name) =>
            throw new InputException($"{place}: something must follow, as in formula:x^2, moving-average:10, low-pass:5Hz or cut:1s..2s."),
        _ => throw new InputException($"{place}: {Spelling.Complaint(name, Names)}"),
    };

    private Func<double[], double[]> Pointwise(Formula formula, string place)
    {
        formula.RequireNames(["x", "t"]);
        double[] places = [.. Enumerable.Range(0, Axis.Count).Select(Axis.At)];
        double[] Work(double[] record)
        {
            double[] results = new double[record.Length];
            formula.Evaluate([.. formula.Names.Select(name => name == "x" ? record : places)], results);
            return Array.ConvertAll(results, result => double.IsFinite(result) ? result : double.NaN);
        }

        int[] failed =
        [
            .. Work(_record)
            .Index()
            .Where(point => double.IsNaN(point.Item) && double.IsFinite(_record[point.Index]))
            .Select(point => point.Index),
        ];
        if (failed is [int first, ..])
        {
            string why = $"at {Axis.Name} {places[first]:G6}, "
                + formula.Failure([.. formula.Names.Select(name => name == "x" ? _record[first] : places[first])]);
            Flags.Add(failed.Length < _record.Count(double.IsFinite)
                ? new("formula", $"The formula has no value at {failed.Length} of the points, which become holes; {why}.")
                : throw new InputException($"{place}: {why}."));
        }

        Unit = null;
        return Work;
    }

    private Func<double[], double[]> Moving(Func<double[], int, double[]> step, int length)
    {
        Axis = Axis with { Start = Axis.Start + ((length - 1) * Axis.Step / 2), Count = Axis.Count - length + 1 };
        return record => step(record, length);
    }

    private Func<double[], double[]> Whole(Func<double[], double> step)
    {
        Axis = Axis with { Start = Axis.Start + ((Axis.Count - 1) * Axis.Step / 2), Count = 1 };

        // A hole that only a trial has must not be passed over like one of the record's own.
        int holes = _record.AsSpan().Count(double.NaN);
        return record => [record.AsSpan().Count(double.NaN) > holes ? double.NaN : step(record)];
    }

    private Func<double[], double[]> LowPass(string text, string place)
    {
        RequireTime(place);
        double cutoff = Axis.Unit is null
            && !Number.TryParse(text, out _) ? throw new InputException(
                $"{place}: hertz need the sample interval. Add --interval, as --interval 0.1s.")
            : RecordAxis.FrequencyOf(text) * Axis.Step is > 0 and <= 0.5 and double cycles ? cycles
            : throw new InputException(
                $"{place}: the cut-off must lie above 0 and at most at half the rate, "
                + $"{0.5 / Axis.Step:G6} {(Axis.Unit is null ? "cycles a reading" : "Hz")}.");
        return record => RecordSteps.LowPass(record, cutoff);
    }

    private Func<double[], double[]> Integral(string place)
    {
        RequireWhole(place);
        double step = Axis.Step;
        Unit = UnitWithAxis('·');
        return record => RecordSteps.Integral(record, step);
    }

    private Func<double[], double[]> Derivative(string place)
    {
        RequireTwoPoints(place);
        double step = Axis.Step;
        (Axis, Unit) = (Axis with { Start = Axis.Start + (step / 2), Count = Axis.Count - 1 }, UnitWithAxis('/'));
        return record => RecordSteps.Derivative(record, step);
    }

    private Func<double[], double[]> Spectrum(string window, string place)
    {
        RequireTime(place);
        RequireWhole(place);
        AmplitudeSpectrum spectrum = AmplitudeSpectrum.Windows.TryGetValue(window, out double[]? cosines)
            ? new(Axis.Count, cosines)
            : throw new InputException($"{place}: the window {Spelling.Complaint(window, AmplitudeSpectrum.Windows.Keys)}");
        Axis = new(RecordAxis.Frequency, Axis.Unit is null ? null : "Hz", 0, 1 / (Axis.Count * Axis.Step), (Axis.Count / 2) + 1);
        return spectrum.Of;
    }

    private Func<double[], double[]> Cut(Range range)
    {
        Axis = Axis with { Start = Axis.At(range.Start.Value), Count = range.End.Value - range.Start.Value };
        return record => record[range];
    }

    private string? UnitWithAxis(char sign) =>
        Unit is null ? null : $"{Unit}{sign}{Axis.Unit ?? (Axis.Name == RecordAxis.Frequency ? "(cycles/reading)" : "reading")}";

    private void RequireTime(string place)
    {
        if (Axis.Name == RecordAxis.Frequency)
        {
            throw new InputException($"{place}: it cannot follow a spectrum.");
        }
    }

    private void RequireTwoPoints(string place)
    {
        if (Axis.Count < 2)
        {
            throw new InputException($"{place}: it needs two points or more.");
        }
    }

    private void RequireWhole(string place)
    {
        RequireTwoPoints(place);
        if (Array.FindIndex(_record, double.IsNaN) is >= 0 and var hole)
        {
            throw new InputException(
                $"{place}: the record has a hole at {Axis.Name} {Axis.At(hole):G6}, and no reading is made up to fill it. "
                + "Put a step such as cut:FROM..TO first.");
        }
    }
}
