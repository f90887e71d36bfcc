namespace Instrument.Acquisition.Transports;

/// <summary>
/// A port on which each write is one message, and a read asks the instrument to talk. The end of a reply is read as a line feed,
/// whether or not the instrument sent one.
/// </summary>
internal interface IMessagePort : IBytePort
{
    /// <summary>Makes the instrument drop what it is doing, and any reply that it owes.</summary>
    void Clear();

    /// <summary>Gives the front panel back.</summary>
    void GoToLocal();
}
