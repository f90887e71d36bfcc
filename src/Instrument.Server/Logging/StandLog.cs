using System.Globalization;
using Serilog;
using Serilog.Configuration;
using Serilog.Core;
using Serilog.Events;
using Serilog.Sinks.SystemConsole.Themes;

namespace Instrument.Server.Logging;

/// <summary>The service's log: to standard error, and to rolling files beside the recording.</summary>
public static class StandLog
{
    private const string Line = "{Timestamp:yyyy-MM-dd HH:mm:ss} {Level:u3} {Message:lj}{NewLine}{Exception}";

    /// <param name="folder">The recording's folder, if there is one.</param>
    /// <param name="screen">Takes the place of standard error, for a live table that must not be written over.</param>
    /// <param name="least">The least level that is logged.</param>
    public static Logger Create(string? folder, ILogEventSink? screen = null, LogEventLevel least = LogEventLevel.Information)
    {
        LoggerConfiguration outputs = new();
        if (screen is null)
        {
            outputs.WriteTo.Console(
                outputTemplate: Line,
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose,
                theme: ConsoleTheme.None);
        }
        else
        {
            outputs.WriteTo.Sink(screen);
        }

        if (folder is not null)
        {
            outputs.WriteTo.File(
                Path.Combine(folder, "logs", "instrument-.log"), outputTemplate: Line, formatProvider: CultureInfo.InvariantCulture,
                rollingInterval: RollingInterval.Day, fileSizeLimitBytes: 5_000_000, rollOnFileSizeLimit: true, retainedFileCountLimit: 31);
        }

        // Batched, so that a device's thread never waits for a disk or for a terminal that is paused.
        BatchingOptions batching = new() { BufferingTimeLimit = TimeSpan.FromMilliseconds(500), QueueLimit = 10_000 };
        return new LoggerConfiguration()
            .MinimumLevel.Is(least)
            .MinimumLevel.Override("Microsoft", LogEventLevel.Error)
            .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
            .WriteTo.Sink(new RepeatSummariser(outputs.CreateLogger(), TimeProvider.System), batching)
            .CreateLogger();
    }
}
