namespace Instrument.Acquisition.Transports;

/// <summary>What the devices on a bus know of their Prologix adapter. Use it only during a turn.</summary>
internal sealed class GpibAdapter
{
    /// <summary>The address that it talks to; null if it may still owe a reply.</summary>
    public int? Selected { get; set; }

    /// <summary>How long it has been told to wait for a reply, in seconds.</summary>
    public double ReadTimeout { get; set; }

    /// <summary>It has answered since the port was opened.</summary>
    public bool IsSetUp { get; set; }

    /// <summary>A request for its name is unanswered. Opening the port again does not withdraw it.</summary>
    public bool OwesName { get; set; }
}
