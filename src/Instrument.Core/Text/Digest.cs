using System.IO.Hashing;
using System.Text;

namespace Instrument.Core.Text;

/// <summary>
/// Sixteen hex digits that tell whether something has changed. Recordings hold them, so the hash must stay XXH64.
/// It is no defence against forgery.
/// </summary>
public static class Digest
{
    public static string Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(XxHash64.Hash(bytes));
}
