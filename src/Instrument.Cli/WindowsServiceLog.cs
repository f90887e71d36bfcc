using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.Versioning;
using Instrument.Server.Logging;
using Microsoft.Extensions.Hosting.WindowsServices;
using Serilog.Core;

namespace Instrument.Cli;

/// <summary>Says why a Windows service ended. Nobody sees its standard error, and Windows reports only that it did not start.</summary>
[SupportedOSPlatform("windows")]
internal static class WindowsServiceLog
{
    // A source of our own would have to be registered by an administrator. This one comes with Windows, and prints the text as it is.
    private const string EventSource = ".NET Runtime";
    private const int EventId = 1000;

    /// <param name="message">The reason.</param>
    /// <param name="folder">The recording's folder, if the command line gets as far as to show it.</param>
    public static void Write(string message, string? folder)
    {
        if (!WindowsServiceHelpers.IsWindowsService())
        {
            return;
        }

        try
        {
            using EventLog events = new("Application", ".", EventSource);
            events.WriteEntry($"Instrument cannot run: {message}", EventLogEntryType.Error, EventId);
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException or ArgumentException
            or System.Security.SecurityException)
        {
            // The file may still take it.
        }

        using Logger log = StandLog.Create(folder);
        log.Fatal("The service cannot run: {Reason}", message);
    }
}
