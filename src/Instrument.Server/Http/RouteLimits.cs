using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;

namespace Instrument.Server.Http;

/// <summary>The names of the rate limits that routes take.</summary>
internal static class RouteLimits
{
    /// <summary>Routes that compute or query: a few at a time, so that they leave the processor to the stand.</summary>
    public const string Heavy = "heavy";

    /// <summary>Routes that last as long as the client takes; apart, so that a slow one holds up no query.</summary>
    public const string Download = "download";
    public const string Stream = "stream";

    /// <summary>Routes that add to the recording.</summary>
    public const string Change = "change";

    public const int MaxStreams = 64;
    public const int MaxBodyBytes = 16 << 10;

    public static void Configure(RateLimiterOptions limits)
    {
        const string TooMany = "Too many requests of this kind at once. Try again in a moment.";
        limits.OnRejected = (rejected, _) => new(TypedResults.Problem(TooMany, statusCode: 429).ExecuteAsync(rejected.HttpContext));
        limits.AddConcurrencyLimiter(Heavy, limit => (limit.PermitLimit, limit.QueueLimit) = (2, 64));
        limits.AddConcurrencyLimiter(Download, limit => limit.PermitLimit = 4);
        limits.AddConcurrencyLimiter(Stream, limit => limit.PermitLimit = MaxStreams);
        limits.AddTokenBucketLimiter(
            Change, limit => (limit.TokenLimit, limit.TokensPerPeriod, limit.ReplenishmentPeriod) = (1000, 100, TimeSpan.FromSeconds(1)));
    }
}
