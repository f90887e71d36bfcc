using MathNet.Numerics.Random;

namespace Instrument.Simulators.Signals;

/// <summary>
/// The xoshiro256** sequence. Constructing Math.NET's own generator loads the cryptography library, 5 MB, even when it is given a seed.
/// </summary>
internal sealed class SeededRandom(int seed) : Random(seed)
{
    private readonly IEnumerator<double> _sequence = Xoshiro256StarStar.DoubleSequence(seed).GetEnumerator();

    protected override double Sample()
    {
        _sequence.MoveNext();
        return _sequence.Current;
    }
}
