namespace Instrument.Acquisition.Protocols.Streaming;

/// <summary>Turns the bytes of a device that sends unasked into readings and counted losses, in bounded memory.</summary>
internal interface IStreamDecoder
{
    /// <summary>What came looks like a reading, and waits for more to confirm it.</summary>
    bool HoldsReading => false;

    /// <summary>Takes the next bytes, cut anywhere. It is also called with none, to let time pass.</summary>
    void Feed(ReadOnlySpan<byte> bytes, double now);

    /// <summary>The stream has ended: delivers whatever was held back.</summary>
    void Finish();
}
