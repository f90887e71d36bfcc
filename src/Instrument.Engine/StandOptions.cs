using Instrument.Acquisition;
using Instrument.Acquisition.Devices;
using Instrument.Engine.Events;
using Serilog;
using Serilog.Core;

namespace Instrument.Engine;

/// <summary>What a stand takes from the program around it.</summary>
public sealed record StandOptions
{
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>By default nothing is logged.</summary>
    public ILogger Log { get; init; } = Logger.None;

    /// <summary>Starts something else in place of each real device, for tests.</summary>
    public Func<DeviceDefinition, IRunningDevice>? StartDevice { get; init; }

    /// <summary>What the log calls the stand, where it may share that log with another.</summary>
    internal string LogSubject { get; init; } = Journal.DefaultSubject;

    /// <summary>False where only fresh measurements are wanted.</summary>
    internal bool KeepsViews { get; init; } = true;
}
