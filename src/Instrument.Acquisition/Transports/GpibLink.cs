using System.Text;
using Instrument.Acquisition.Devices;
using Instrument.Core.Time;

namespace Instrument.Acquisition.Transports;

/// <summary>An instrument behind a Prologix GPIB adapter. Lines that begin with ++ are for the adapter.</summary>
internal sealed class GpibLink(Bus bus, int address, Func<double> timeout, StandClock clock, CancellationToken stop)
    : Link(bus, clock, stop)
{
    private const double MaxAdapterWait = 3;

    // An AR488 on an Arduino restarts when its port is opened, and hears nothing for about a second.
    private const double RestartSeconds = 1.2;

    private readonly GpibAdapter _adapter = bus.Adapter;
    private bool _isTalking;

    public override bool IsByteStream => false;

    private double AdapterWait => Math.Min(timeout(), MaxAdapterWait);

    public override Bus.Turn TakeTurn()
    {
        Bus.Turn turn = base.TakeTurn();
        try
        {
            Select();
            return turn;
        }
        catch
        {
            turn.Dispose();
            throw;
        }
    }

    public override int Read(Span<byte> buffer, double deadline)
    {
        _adapter.Selected = null;
        do
        {
            if (!_isTalking)
            {
                Tell("++read eoi");
            }

            // The adapter gives up in silence, so a slow instrument is asked again.
            int count = base.Read(buffer, Math.Min(deadline, Clock.Now + AdapterWait + 0.2));
            _isTalking = count > 0;
            if (count > 0)
            {
                _adapter.Selected = buffer[count - 1] is (byte)'\n' or (byte)'\r' ? address : null;
                return count;
            }
        }
        while (Clock.Now < deadline);
        return 0;
    }

    public override void WriteLine(string command, string ending)
    {
        _isTalking = false;
        Tell(string.Concat(command.Select(letter => letter is '\r' or '\n' or '\e' or '+' ? $"\e{letter}" : $"{letter}")));
    }

    /// <summary>Nothing may be read unasked, so the next turn has the adapter prove that it owes no reply.</summary>
    public override bool Settle(double quiet, double longest)
    {
        _adapter.Selected = null;
        return true;
    }

    public override void Clear(string ending) => Tell("++clr");

    public override void GoToLocal() => Tell("++loc");

    private static bool EndsWithName(string heard) => heard.EndsWith('\n') && heard.Contains("GPIB", StringComparison.OrdinalIgnoreCase);

    private void Select()
    {
        _isTalking = false;
        if (_adapter.Selected is null)
        {
            // Unless told not to, a Prologix saves every change of address, which wears out its EEPROM. An AR488 saves when told so.
            bool isAr488 = AwaitName().Contains("AR488", StringComparison.OrdinalIgnoreCase);
            Tell((_adapter.IsSetUp || isAr488 ? "" : "++savecfg 0\n") + "++mode 1\n++auto 0\n++eoi 1\n++eos 2");
            _adapter.IsSetUp = true;
        }

        if (_adapter.Selected != address || _adapter.ReadTimeout != AdapterWait)
        {
            _adapter.ReadTimeout = AdapterWait;
            Tell($"++addr {address}\n++read_tmo_ms {Math.Max(1, (int)(AdapterWait * 1000))}");
            _adapter.Selected = address;
        }
    }

    // The adapter works in order: once it has named itself, no earlier reply can still come, from any instrument.
    private string AwaitName()
    {
        // After a request that timed out, a name may be an old one, and only silence shows that it was the last.
        bool mayBeOld = _adapter.OwesName;
        _adapter.OwesName = true;
        Tell("++ver");
        Span<byte> buffer = stackalloc byte[4096];
        string heard = "";
        double askAgain = _adapter.IsSetUp || !Port.IsSerial ? double.PositiveInfinity : Clock.Now + RestartSeconds;
        double wait = Math.Max(AdapterWait, _adapter.ReadTimeout);
        for (double deadline = Clock.Now + timeout() + wait; Clock.Now < deadline;)
        {
            int count = base.Read(buffer, EndsWithName(heard) ? Clock.Now + wait : Math.Min(deadline, askAgain));
            heard = heard[Math.Max(0, heard.Length - 200)..] + Encoding.Latin1.GetString(buffer[..count]);
            if (EndsWithName(heard) && (count == 0 || !mayBeOld))
            {
                _adapter.OwesName = false;
                return heard;
            }

            if (count == 0 && Clock.Now >= askAgain)
            {
                mayBeOld = true;
                askAgain += RestartSeconds;
                Tell("++ver");
            }
        }

        throw new DeviceException(
            DeviceState.Silent, $"No Prologix GPIB adapter answers on {Bus.Path}. Check the port; give an address only for GPIB.");
    }

    private void Tell(string line) => Write(Encoding.Latin1.GetBytes(line + "\n"));
}
