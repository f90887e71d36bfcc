namespace Instrument.Statistics;

/// <summary>What is known about the errors of a fit's points.</summary>
public sealed record FitOptions
{
    /// <summary>The probability with which each interval holds its true value.</summary>
    public double CoverageProbability { get; init; } = 0.95;

    /// <summary>
    /// Classical least squares, for points whose errors are known to be independent. Otherwise the points are a record in time order,
    /// and their noise is estimated from the residuals. Stated uncertainties imply it.
    /// </summary>
    public bool Independent { get; init; }

    /// <summary>Whether gross readings of a record are left out. A classical fit keeps every point.</summary>
    public bool RemoveOutliers { get; init; } = true;

    /// <summary>The standard uncertainty of each y, taken as known: the result is not rescaled by χ².</summary>
    public IReadOnlyList<double>? Uncertainties { get; init; }

    /// <summary>The covariance of the y's, row by row. It adds to <see cref="Uncertainties"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Covariance { get; init; }

    /// <summary>The standard uncertainty of an offset that all y's share, such as that of the standard.</summary>
    public double CommonOffset { get; init; }

    /// <summary>The relative standard uncertainty of a gain that all y's share.</summary>
    public double CommonGain { get; init; }

    internal bool ExpectsWander { get; init; }
}

/// <summary>A quantity that the readings are fitted against.</summary>
/// <param name="Name">Its name, for the terms and for messages.</param>
/// <param name="Values">One for each reading; NaN leaves that reading out.</param>
public sealed record Regressor(string Name, IReadOnlyList<double> Values)
{
    /// <summary>The highest <see cref="Degree"/>.</summary>
    public const int MaxDegree = 10;

    /// <summary>The highest power of it.</summary>
    public int Degree { get; init; } = 1;

    /// <summary>The terms are powers of x less this.</summary>
    public double Origin { get; init; }

    /// <summary>The standard uncertainty of each value.</summary>
    public IReadOnlyList<double>? Uncertainties { get; init; }

    /// <summary>The covariance of the values, row by row. It adds to <see cref="Uncertainties"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Covariance { get; init; }
}

/// <summary>The points allow no fit or comparison. The message names the cause.</summary>
/// <param name="message">The cause, and what to do.</param>
public sealed class FitException(string message) : Exception(message);
