using Instrument.Core.Text;

namespace Instrument.Core.Tests;

public class DigestTests
{
    [Theory]
    [InlineData("", "ef46db3751d8e999")]
    [InlineData("abc", "44bc2cf5ad770999")]
    public void The_digest_that_recordings_hold_is_the_published_xxh64(string text, string expected) =>
        Assert.Equal(expected, Digest.Of(text));
}
