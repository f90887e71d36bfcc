using CsCheck;

namespace Instrument.Testing;

public static class Seeded
{
    /// <summary>Checks the same samples on every run. CsCheck's own seed fixes only the first one.</summary>
    public static void ForSeeds<T>(this Gen<T> generator, int count, Action<T> check)
    {
        for (ulong run = 0; run < (ulong)count; run++)
        {
            generator.Sample(check, seed: new PCG(1, run).ToString(), iter: 1, threads: 1);
        }
    }
}
