using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;
using Instrument.Engine.Channels;
using Instrument.Engine.Definitions;
using Instrument.Engine.Runs;
using Instrument.Engine.Timing;
using Instrument.Metrology.Results;
using Instrument.Statistics;
using static System.FormattableString;

namespace Instrument.Engine.Derived;

/// <summary>A running derived channel, which follows its inputs as devices answer, are edited or are nulled. The loop owns it.</summary>
internal sealed class DerivedChannel(DerivedPlan plan, RunKeeper runs, StandTime time) : IDisposable
{
    private DerivedFeed? _feed;

    public LiveChannel Channel { get; } = new(plan.Channel, plan.Device, time) { Errors = plan.Errors };

    public DerivedPlan Plan { get; private set; } = plan;

    /// <summary>An input that the stand does not have.</summary>
    public string? Missing { get; private set; }

    /// <summary>Whether it can take an edited plan over with its window and run as they are.</summary>
    public bool IsCompatibleWith(DerivedPlan other) => Plan.Channel.IsCompatibleWith(other.Channel) && Plan.Device == other.Device;

    /// <param name="edited">One that it is compatible with.</param>
    /// <param name="find">Gives the stand's channel of a name.</param>
    public void Bind(DerivedPlan edited, Func<string, LiveChannel?> find)
    {
        (Plan, Channel.Errors) = (edited, edited.Errors);
        Channel.Redefine(edited.Channel);
        LiveChannel[] inputs = [.. edited.Errors.Inputs.Select(find).OfType<LiveChannel>()];
        Missing = edited.Errors.Inputs.FirstOrDefault(name => find(name) is null);
        Series? series = Missing is null && inputs.All(input => input.Series is not null) ? SeriesOf(inputs) : null;
        if (_feed is not null && series == Channel.Series && inputs.SequenceEqual(Channel.Inputs))
        {
            return;
        }

        Dispose();
        Channel.Inputs = inputs;
        if (series is null)
        {
            return;
        }

        // Whether the run goes on with these inputs is decided as after a restart.
        bool hasChanged = Channel.Series is not null && Channel.Series != series;
        runs.Suspend(Channel);
        runs.Connect(Channel, series);
        if (hasChanged)
        {
            Channel.BeginRun(RunCause.Setup, Channel.Zero, inputs.Max(input => input.NotBefore));
        }

        _feed = new DerivedFeed(edited, inputs, Channel);
    }

    /// <summary>Works out what waits, and pairs no later reading with an earlier one.</summary>
    public void Cut()
    {
        if (_feed is not null)
        {
            _feed.Pump(last: true);
            _feed.Dispose();
            _feed = new DerivedFeed(Plan, Channel.Inputs, Channel);
        }
    }

    /// <param name="last">No more readings will come.</param>
    /// <param name="hasAnswered">Whether the device that a channel of this name would come from has said what it has.</param>
    public void Pump(bool last, Func<string, bool> hasAnswered)
    {
        Channel.Source = SourceOf(Channel.Inputs);
        _feed?.Pump(last);
        string? problem = null;
        if (Missing is not null && hasAnswered(Missing))
        {
            problem = $"The formula uses '{Missing}', but the device has no such channel; list its channels in the stand file.";
        }
        else if (_feed?.Failure is { } failure && failure.Views == Channel.Views
            && failure.Views.Revision - failure.Revision < Plan.Channel.Window)
        {
            // For as long as the hole is in the window.
            problem = $"Some readings are left out, which may bias the mean: {failure.Why}. Check the formula and its inputs.";
        }

        Channel.FormulaFault = problem is null ? null : new Flag(FlagCodes.Formula, problem);
    }

    public void Dispose()
    {
        _feed?.Dispose();
        _feed = null;
    }

    // Recordings hold the fingerprint of this text.
    private Series SeriesOf(LiveChannel[] inputs)
    {
        IEnumerable<string> setups = inputs.Select(input => Invariant($"{input.Series!.Fingerprint} {input.Zero?.Value}"));
        return Series.Of(Plan.Name, Plan.Channel.Unit, Plan.Device, string.Join('|', setups.Prepend(Plan.Channel.Field)));
    }

    private SourceStatus SourceOf(IReadOnlyList<LiveChannel> inputs)
    {
        if (Missing is not null)
        {
            return new(DeviceState.Connecting, $"Waiting for the channel '{Missing}'.");
        }

        SourceStatus clock = inputs.First(input => input.Name == Plan.Clock).Source;
        SourceStatus worst = inputs.FirstOrDefault(input => input.Source.State != DeviceState.Running)?.Source ?? clock;
        return clock with
        {
            State = worst.State,
            Message = worst.Message,
            NeedsUser = worst.NeedsUser,
            Timeout = inputs.Max(input => input.Source.Timeout + (input.Device == Plan.Device ? 0 : _feed?.WaitSeconds ?? 0)),
        };
    }
}
