using Instrument.Service.Channels;

namespace Instrument.Service.Dashboard;

/// <summary>Where a channel's two views lie in its recording.</summary>
internal static class Views
{
    /// <summary>Half an interval before a view's first reading, so that rounding cannot move it out; null while it has none.</summary>
    public static DateTimeOffset? Start(LiveResult result, bool ofRun)
    {
        double interval = result.SampleInterval ?? 0;
        DateTimeOffset? run = result.RunSince?.AddSeconds(-interval / 2);
        DateTimeOffset? window = result.SampleInterval is null ? null : result.Time?.AddSeconds(-(result.Window - 0.5) * interval);
        return ofRun || window is null || window < run ? run : window;
    }
}
