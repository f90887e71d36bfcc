using Instrument.Acquisition.Devices;
using Instrument.Core.Json;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;

namespace Instrument.Server.Notifications;

/// <summary>
/// Turns a stand's snapshots into as few messages as tell the story: one for a device and all its channels, and a sum for an alarm
/// that comes and goes.
/// </summary>
internal sealed class AlarmDigest
{
    /// <summary>An alarm that flaps is summed up this often.</summary>
    public static readonly TimeSpan SummaryInterval = TimeSpan.FromMinutes(10);

    /// <summary>It has stopped flapping after this long.</summary>
    public static readonly TimeSpan Settled = TimeSpan.FromMinutes(1);

    // Raised, cleared, raised: the last word before the silence is never that all is well.
    private const int MaxInARow = 3;

    // A device's channels do not all go stale in the same instant.
    private static readonly TimeSpan Gathering = TimeSpan.FromSeconds(1);

    private readonly Dictionary<Subject, Story> _stories = [];

    public List<Notice> Take(StandSnapshot stand, DateTimeOffset now)
    {
        Dictionary<Subject, Alarm[]> present = stand.Alarms
            .Where(alarm => alarm.Kind != AlarmKind.Notification)
            .GroupBy(alarm => SubjectOf(alarm, stand))
            .Where(
                group => _stories.GetValueOrDefault(group.Key)?.IsRaised == true
                    || group.Any(alarm => alarm.Kind != AlarmKind.Stale || now - alarm.Since >= Gathering))
            .ToDictionary(group => group.Key, group => group.ToArray());
        List<Notice> notices = [];
        foreach (Subject subject in present.Keys.Union(_stories.Keys).ToArray())
        {
            Story story = _stories.GetValueOrDefault(subject) ?? (_stories[subject] = new());
            if (story.Advance(present.GetValueOrDefault(subject), subject, stand, now) is { } notice)
            {
                notices.Add(notice);
            }

            if (story is { IsRaised: false, Untold: 0 } && now - story.Changed >= SummaryInterval)
            {
                _stories.Remove(subject);
            }
        }

        return notices;
    }

    private static Subject SubjectOf(Alarm alarm, StandSnapshot stand)
    {
        if (alarm is not { Kind: AlarmKind.Stale, Channel: { } name } || stand.Find(name) is not { } channel)
        {
            return new(alarm.Kind, alarm.Channel, alarm.Device);
        }

        string? culprit = channel.Devices.FirstOrDefault(device =>
            stand.Devices.Any(found => found.Name == device && found.State != DeviceState.Running)
            || stand.Channels.Where(own => own.Device == device && own.Formula is null).All(own => own.Window.IsStale));
        return culprit is null ? new(alarm.Kind, name, null) : new(AlarmKind.Device, null, culprit);
    }

    private sealed record Subject(AlarmKind Kind, string? Channel, string? Device);

    private sealed class Story
    {
        private Alarm[] _alarms = [];
        private string _problem = "";
        private int _inARow;
        private DateTimeOffset _told;

        public bool IsRaised { get; private set; }

        public int Untold { get; private set; }

        public DateTimeOffset Changed { get; private set; }

        public Notice? Advance(Alarm[]? alarms, Subject subject, StandSnapshot stand, DateTimeOffset now)
        {
            // An alarm that begins anew, as on the other side of its limits, is a change too.
            bool hasChanged = IsRaised != (alarms is not null)
                || (subject.Channel is not null && alarms is not null && alarms[0].Since != _alarms[0].Since);
            (IsRaised, _alarms) = (alarms is not null, alarms ?? _alarms);
            _problem = alarms is null ? _problem : ProblemOf(alarms, subject, stand);
            if (hasChanged)
            {
                _inARow = now - Changed >= SummaryInterval ? 0 : _inARow;
                (Changed, Untold) = (now, Untold + 1);
            }

            bool isMuted = _inARow >= MaxInARow && now - Changed < Settled && now - _told < SummaryInterval;
            if (Untold == 0 || isMuted)
            {
                return null;
            }

            // After it has settled as cleared, the next beginning is told at once, and is the last word again.
            bool isSum = _inARow >= MaxInARow;
            _inARow = IsRaised ? _inARow + 1 : Math.Min(_inARow + 1, MaxInARow - 1);
            string flapping = (isSum, Untold, _inARow >= MaxInARow) switch
            {
                (true, > 1, _) => $" It changed {Untold} times since the last message.",
                (false, _, true) => " It keeps coming and going, so further changes are summed up.",
                _ => "",
            };
            (Untold, _told) = (0, now);
            string name = $"{stand.Name}: {subject.Channel ?? subject.Device ?? subject.Kind.Word()}";
            string text = IsRaised ? $"ALARM {name}: {_problem}" : $"Cleared {name}: the alarm '{_alarms[0].Kind.Word()}' has ended.";
            string? channel = _alarms is [var only] ? only.Channel : null;
            return new(
                text + flapping,
                stand.Name,
                channel,
                subject.Device,
                _alarms[0].Kind.Word(),
                IsRaised ? Notice.Raised : Notice.Cleared,
                now);
        }

        private static string ProblemOf(Alarm[] alarms, Subject subject, StandSnapshot stand)
        {
            string[] channels = [.. alarms.Select(alarm => alarm.Channel).OfType<string>()];
            if (subject.Device is null || channels.Length == 0)
            {
                return alarms[0].Text;
            }

            string cause = stand.Devices.FirstOrDefault(
                device => device.Name == subject.Device && device.State != DeviceState.Running)?.Message
                ?? alarms[0].Text;
            return $"{cause} No readings on {string.Join(", ", channels.Take(8))}{(channels.Length > 8 ? $" and {channels.Length - 8} more" : "")}.";
        }
    }
}
