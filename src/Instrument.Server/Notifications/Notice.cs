using Instrument.Engine.Snapshots;

namespace Instrument.Server.Notifications;

/// <summary>One message to a person. It is also the JSON that a webhook gets.</summary>
/// <param name="Text">All of it, in a line.</param>
/// <param name="Stand">The stand's name.</param>
/// <param name="Channel">The channel concerned, if it is one.</param>
/// <param name="Device">The device concerned, if it is one.</param>
/// <param name="Kind">The alarm's kind, or heartbeat, test or lost.</param>
/// <param name="State">raised or cleared; for a heartbeat, whether any alarm is raised.</param>
/// <param name="Time">When it happened, which after an outage is not when it arrives.</param>
internal sealed record Notice(string Text, string Stand, string? Channel, string? Device, string Kind, string State, DateTimeOffset Time)
{
    public const string Raised = "raised";
    public const string Cleared = "cleared";

    public static Notice Test(string stand, DateTimeOffset now) =>
        new($"{stand}: this is a test message. Alarms of this stand will come the same way.", stand, null, null, "test", Cleared, now);

    public static Notice Heartbeat(StandSnapshot stand, DateTimeOffset now)
    {
        string state = stand.Alarms.Count switch { 0 => "no alarm", 1 => "1 alarm", var count => $"{count} alarms" };
        return new(
            $"{stand.Name}: running, with {state}.", stand.Name, null, null, "heartbeat", stand.Alarms.Count > 0 ? Raised : Cleared, now);
    }
}
