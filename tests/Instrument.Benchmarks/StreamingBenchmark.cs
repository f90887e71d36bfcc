using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using Instrument.Statistics;
using Instrument.Studies.Noise;

namespace Instrument.Benchmarks;

/// <summary>The time for one reading of the streaming update, beside a scalar loop and the machine's multiply-add peak.</summary>
public class StreamingBenchmark
{
    private const int Count = 1 << 18;
    private const int Block = 1024;

    // 64 lags on the first rung, and as many again on all the others together.
    private const int MultiplyAdds = 2 * LaggedProducts.Lags;

    private readonly double[] _readings = Process.Named("AR(0.8)").Draw(Count, new Random(1));
    private readonly ScalarLadder _scalar = new();
    private readonly RunningAnalyzer _plain = new(AnalysisOptions.NoCleaning);
    private readonly RunningAnalyzer _cleaning = new();

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public void ScalarLoop()
    {
        foreach (double reading in _readings)
        {
            _scalar.Add(reading);
        }
    }

    /// <summary>As many multiply-adds as a reading needs, on registers alone.</summary>
    [Benchmark(OperationsPerInvoke = Count)]
    public double MultiplyAddPeak() => Vector512.IsHardwareAccelerated
        ? Peak<Vector512<double>, WideLanes>(_readings[0])
        : Peak<Vector<double>, PortableLanes>(_readings[0]);

    [Benchmark(OperationsPerInvoke = Count)]
    public void MeanAcfAndLadder() => Feed(_plain);

    [Benchmark(OperationsPerInvoke = Count)]
    public void WithCleaning() => Feed(_cleaning);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Peak<TVector, TLanes>(double seed)
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        // Twelve independent sums hide the latency of two multiply-add units.
        TVector x = TLanes.Broadcast(seed), y = TLanes.Broadcast(1 / seed);
        TVector a = x, b = y, c = x, d = y, e = x, f = y, g = x, h = y, i = x, j = y, k = x, l = y;
        for (long left = (long)Count * MultiplyAdds / TLanes.Count; left > 0; left -= 12)
        {
            a = TLanes.MultiplyAdd(x, y, a);
            b = TLanes.MultiplyAdd(x, y, b);
            c = TLanes.MultiplyAdd(x, y, c);
            d = TLanes.MultiplyAdd(x, y, d);
            e = TLanes.MultiplyAdd(x, y, e);
            f = TLanes.MultiplyAdd(x, y, f);
            g = TLanes.MultiplyAdd(x, y, g);
            h = TLanes.MultiplyAdd(x, y, h);
            i = TLanes.MultiplyAdd(x, y, i);
            j = TLanes.MultiplyAdd(x, y, j);
            k = TLanes.MultiplyAdd(x, y, k);
            l = TLanes.MultiplyAdd(x, y, l);
        }

        Span<double> result = stackalloc double[TLanes.Count];
        TVector all = TLanes.MultiplyAdd(TLanes.MultiplyAdd(a, b, c), TLanes.MultiplyAdd(d, e, f), TLanes.MultiplyAdd(g, h, i));
        TLanes.Store(TLanes.MultiplyAdd(all, TLanes.MultiplyAdd(j, k, l), x), ref result[0], 0);
        return result[0];
    }

    private void Feed(RunningAnalyzer run)
    {
        for (int start = 0; start < Count; start += Block)
        {
            run.Add(_readings.AsSpan(start, Block));
        }
    }

    /// <summary>The same lags and ladder, one reading at a time. The history is stored twice, so the loop needs no modulo.</summary>
    private sealed class ScalarLadder
    {
        private const int Lags = LaggedProducts.Lags;

        private readonly double[] _history = new double[2 * Lags];
        private readonly double[] _products = new double[Lags];
        private ScalarLadder? _next;
        private long _count;

        public void Add(double value)
        {
            int at = Lags - 1 - (int)(_count++ % Lags);
            _history[at] = _history[at + Lags] = value;
            Span<double> products = _products;
            ReadOnlySpan<double> history = _history.AsSpan(at, Lags);
            for (int lag = 0; lag < history.Length && lag < products.Length; lag++)
            {
                products[lag] += value * history[lag];
            }

            if (_count % 2 == 0)
            {
                (_next ??= new()).Add((value + history[1]) / 2);
            }
        }
    }
}
