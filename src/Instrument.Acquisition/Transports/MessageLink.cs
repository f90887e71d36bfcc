using Instrument.Core.Time;

namespace Instrument.Acquisition.Transports;

/// <summary>One device's use of a port that carries whole messages.</summary>
internal sealed class MessageLink(Bus bus, StandClock clock, CancellationToken stop) : Link(bus, clock, stop)
{
    public override bool IsByteStream => false;

    // Each read is a request to the instrument, and one that is given up may lose the reply.
    protected override double Slice => double.PositiveInfinity;

    public override void WriteLine(string command, string ending) => base.WriteLine(command, "\n");

    /// <summary>Nothing comes unasked.</summary>
    public override bool Settle(double quiet, double longest) => true;

    public override void Clear(string ending) => ((IMessagePort)Transport).Clear();

    public override void GoToLocal() => ((IMessagePort)Transport).GoToLocal();
}
