/// <summary>Stands in for a vendor's library. Its first session fails after a while, as real ones do.</summary>
internal sealed class VendorBridge : IDisposable
{
    private static readonly Random Noise = new(1);
    private static int _reads;

    public string SerialNumber => "BR-0042";

    public static VendorBridge Open() => new();

    public double Read() => ++_reads == 20 ? throw new InvalidOperationException("Error 0x2F.") : 1.25 + (0.01 * (Noise.NextDouble() - 0.5));

    public void Dispose() => Console.WriteLine("The bridge is closed.");
}
