using System.Text.Json;
using Instrument.Core.Readings;
using Instrument.Core.Time;
using Instrument.Recording;
using Instrument.Service.Channels;
using Instrument.Service.Measuring;
using Instrument.Service.Results;
using Instrument.Service.Stands;

namespace Instrument.Service.Budgets;

/// <summary>A null as it is recorded. It holds only for the setup under which it was measured.</summary>
internal sealed record RecordedZero(string Fingerprint, string? Unit, Zero Zero)
{
    public Zero? For(Series series) => (series.Fingerprint, series.Unit) == (Fingerprint, Unit) ? Zero : null;
}

/// <summary>Measures a stand's nulls, and keeps them across edits and restarts.</summary>
internal sealed class StandNulls(Stand stand)
{
    public const string Kind = "null";

    private readonly Dictionary<string, RecordedZero> _inForce = [];

    /// <summary>About a hundred readings, within a time that someone will wait for.</summary>
    public static Goal DefaultGoal(LiveChannel channel) => new() { Duration = Math.Clamp(100 * (channel.Readings.Interval ?? 0.05), 2, 50) };

    /// <summary>Why a measurement cannot serve as a zero; null if it can.</summary>
    public static string? Objection(MeasuredResult result) => result.Shortfall
        ?? (result.Mean is null || (result.Interval is null && result is not { N: >= 2, S: 0 }) ? "its readings were too few to give it an uncertainty; measure for longer"
            : result.Flags.FirstOrDefault(flag => flag.Code is "overload" or "step" or "settling") is { } flag ? $"it was not steady. {flag.Text}"
            : null);

    /// <summary>Before the devices start.</summary>
    public void Restore(RecordingReader recording)
    {
        foreach (StoredSetting setting in recording.Settings(new Period(DateTimeOffset.MaxValue)).Where(setting => setting.Kind == Kind))
        {
            if (RecordedBudgets.Content<RecordedZero>(setting) is { } zero)
            {
                _inForce[setting.Name] = zero;
                stand.Archivist?.Recorder.Add(setting);
            }
        }
    }

    /// <summary>The null of a channel that is being connected. One from another setup is dropped, and the journal says so.</summary>
    public Zero? For(Series series)
    {
        if (_inForce.GetValueOrDefault(series.Channel) is { } known && known.For(series) is null)
        {
            Keep(series, null, "The null is dropped, because the channel's setup is no longer the one that it was measured with. Null it again.");
        }

        return _inForce.GetValueOrDefault(series.Channel)?.Zero;
    }

    /// <summary>Makes a fresh measurement the channel's zero.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="result">Of its readings less the null before, with no <see cref="Objection"/>.</param>
    /// <param name="since">When the measurement began.</param>
    public void Set(LiveChannel channel, MeasuredResult result, DateTimeOffset since) => stand.Rearrange(() =>
    {
        Measurand[] behind = [.. LiveMeasurand.Of(channel, since).All.Skip(1).Where(input => double.IsFinite(input.Value)).DistinctBy(input => input.Name)];
        Zero zero = new(result.Mean!.Value + (result.Budget?.Zero?.Value ?? 0), result.Interval?.U, result.Interval?.Nu, result.N, stand.Time.GetUtcNow())
        {
            Inputs = behind.Length == 0 ? null : behind.ToDictionary(input => input.Name, input => input.Value),
        };
        string value = $"{Notation.Matching(zero.Value, zero.U ?? 0, result.Unit)} (u = {Notation.Digits(zero.U, 2)}, from {zero.N} readings)";
        Apply(channel, zero, $"Nulled: {value} is subtracted from here on, and a new run begins.");
    });

    public void Clear(LiveChannel channel) => stand.Rearrange(() =>
    {
        if (channel.Readings.Zero is not null)
        {
            Apply(channel, null, "The null is removed, and a new run begins.");
        }
    });

    private void Apply(LiveChannel channel, Zero? zero, string text)
    {
        Keep(channel.Readings.Series!, zero, text);
        channel.Restart(channel.Readings.Series!, zero);
    }

    private void Keep(Series series, Zero? zero, string text)
    {
        _inForce.Remove(series.Channel);
        if (zero is not null)
        {
            _inForce[series.Channel] = new(series.Fingerprint, series.Unit, zero);
        }

        stand.Archivist?.Recorder.Add(new StoredSetting(
            zero?.Time ?? stand.Time.GetUtcNow(), Kind, series.Channel, JsonSerializer.Serialize(_inForce.GetValueOrDefault(series.Channel), ResultJson.Options)));
        stand.Journal.Add(Kind, text, series.Channel);
    }
}
