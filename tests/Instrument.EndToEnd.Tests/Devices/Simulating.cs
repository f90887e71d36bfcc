namespace Instrument.EndToEnd.Tests.Devices;

/// <summary>The built program's <c>simulate</c>, once it has named its port.</summary>
internal sealed class Simulating(Child child) : IDisposable
{
    public string Port => child.Output.Trim();

    public static async Task<Simulating> Start(params string[] arguments)
    {
        Child child = Child.Start(Child.Instrument, ["simulate", .. arguments]);
        await Wait.Until(() => child.Output.Contains('\n', StringComparison.Ordinal) || child.HasExited);
        Assert.False(child.HasExited, child.Error);
        return new Simulating(child);
    }

    public Task<Exited> Stop()
    {
        child.Signal(Child.Terminate);
        return child.Exit();
    }

    public void Dispose() => child.Dispose();
}
