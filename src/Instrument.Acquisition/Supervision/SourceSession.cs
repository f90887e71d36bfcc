using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;

namespace Instrument.Acquisition.Supervision;

/// <summary>What has been asked of a source during one connection. The next connection knows nothing of it.</summary>
internal sealed class SourceSession(ISourceConnection source, DeviceContext context)
{
    private (SourceOutput Output, double Value)? _setPoint;
    private bool _isEnabled;

    private DateTimeOffset Now => context.Clock.ToUtc(context.Clock.Now);

    private string Port => context.Device.Port.Text;

    public SetPoint Set(SourceOutput output, double value)
    {
        double sent = output.Rounded(value);
        double? readBack = source.Apply(output, sent);
        _setPoint = (output, sent);
        return new SetPoint(readBack ?? sent, readBack is not null, Now);
    }

    public DateTimeOffset Enable()
    {
        if (_setPoint is null)
        {
            throw Fault($"{Port} has no set point since it was last connected or made safe, so its output stays off.");
        }

        if (!_isEnabled || source.IsEnabled() == false)
        {
            source.Enable();
            _isEnabled = source.IsEnabled() != false
                ? true
                : throw Fault($"{Port} does not switch its output on. Check its interlock and its load.");
        }

        return Now;
    }

    public bool Verify()
    {
        if (!_isEnabled || _setPoint is not var (output, value))
        {
            throw Fault($"The output of {Port} is off: it was connected again, or was never switched on.");
        }

        if (source.IsEnabled() == false)
        {
            throw Fault($"{Port} has switched its output off by itself. Check its load and its limits.");
        }

        source.Verify(output, value);
        return true;
    }

    public SafeState MakeSafe()
    {
        _setPoint = null;
        _isEnabled = false;
        source.MakeSafe();
        return source.IsEnabled() switch
        {
            true => throw Fault($"{Port} says that its output is still on."),
            false => new SafeState(SafeCertainty.Confirmed, $"The output of {Port} is off."),
            null => new SafeState(SafeCertainty.Sent, $"{Port} took the safe commands. Its profile cannot ask whether the output is off."),
        };
    }

    private static DeviceException Fault(string message) => new(DeviceState.Faulty, message);
}
