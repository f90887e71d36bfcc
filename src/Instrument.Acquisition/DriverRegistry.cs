using Instrument.Acquisition.Drivers;

namespace Instrument.Acquisition;

/// <summary>The drivers that profiles can name. It is immutable.</summary>
public sealed class DriverRegistry
{
    private readonly IDriver[] _drivers;

    private DriverRegistry(IDriver[] drivers) => _drivers = drivers;

    /// <summary>The wire protocols.</summary>
    public static DriverRegistry Standard { get; } = new([]);

    /// <summary>These drivers and one more, which replaces any of the same name.</summary>
    public DriverRegistry With(IDriver driver) => new([.. _drivers.Where(other => other.Name != driver.Name), driver]);
}
