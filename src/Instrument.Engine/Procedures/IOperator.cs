using Instrument.Metrology.Calibration;

namespace Instrument.Engine.Procedures;

/// <summary>The person at the bench.</summary>
public interface IOperator
{
    /// <summary>Waits for a line. Null if nobody is there to give one.</summary>
    Task<string?> AskAsync(string question, CancellationToken cancel);

    /// <summary>A point has been measured and stored.</summary>
    /// <param name="record">With that point as its last.</param>
    /// <param name="left">About how long the rest will take.</param>
    void Show(CalibrationRecord record, TimeSpan left);
}
