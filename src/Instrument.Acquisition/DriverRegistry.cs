using Instrument.Acquisition.Drivers;
using Instrument.Acquisition.Profiles;

namespace Instrument.Acquisition;

/// <summary>The drivers that profiles can name. It is immutable.</summary>
public sealed class DriverRegistry
{
    private DriverRegistry(IReadOnlyList<IDriver> drivers) => All = drivers;

    /// <summary>The wire protocols.</summary>
    public static DriverRegistry Standard { get; } = new(StandardDrivers.All);

    public IReadOnlyList<IDriver> All { get; }

    /// <summary>These drivers and one more, which replaces any of the same name.</summary>
    public DriverRegistry With(IDriver driver) => new([.. All.Where(other => other.Name != driver.Name), driver]);
}
