using Instrument.Statistics;

namespace Instrument.Evaluation.Fitting;

/// <summary>The JSON of an estimate. Programs rely on these names.</summary>
public record EstimateJson
{
    private readonly Estimate _estimate;

    public EstimateJson(Estimate estimate) => _estimate = estimate;

    public double Value => _estimate.Value;

    public double U => _estimate.StandardUncertainty;

    public double K => _estimate.K;

    public double HalfWidth => _estimate.HalfWidth;

    public double? Nu => _estimate.Nu;
}

public sealed record TermJson : EstimateJson
{
    public TermJson(FitTerm term)
        : base(term.Estimate) => (Name, Power, HalfWidthIfWandering) = (term.Name, term.Power, term.HalfWidthIfWandering);

    public string Name { get; }

    public int Power { get; }

    public double? HalfWidthIfWandering { get; }
}

public sealed record AnswerJson : EstimateJson
{
    public AnswerJson(FitAnswer answer)
        : base(answer.Estimate) => Given = answer.Given;

    public IReadOnlyList<double> Given { get; }
}

public sealed record AxisJson(string Name, string? Unit, double Origin, double Low, double High);

/// <summary>The JSON of a fit.</summary>
public sealed class FitJson(ChannelFit fit)
{
    public string Name => fit.Channel.Name;

    public string? Unit => fit.Channel.Unit;

    public string Method => fit.Result.Method;

    public string? Model => fit.Model;

    public double P => fit.Options.CoverageProbability;

    public int N => fit.Result.N;

    public int Outliers => fit.Result.Outliers;

    public double? S => fit.Result.S;

    public double? ChiSquare => fit.Result.ChiSquare;

    public IEnumerable<AxisJson> X =>
        fit.Axes.Zip(fit.Result.Ranges, (axis, range) => new AxisJson(axis.Name, axis.Unit, axis.Regressor.Origin, range.Low, range.High));

    public IEnumerable<TermJson> Terms => fit.Result.Terms.Select(term => new TermJson(term));

    public IReadOnlyList<IReadOnlyList<double>> Covariance => fit.Result.Covariance;

    public IEnumerable<AnswerJson> At => fit.At.Select(answer => new AnswerJson(answer));

    public IEnumerable<AnswerJson> Inverse => fit.Inverse.Select(answer => new AnswerJson(answer));

    public IEnumerable<Flag> Flags => fit.Flags;
}
