using Instrument.Input;
using Microsoft.AspNetCore.Http;

namespace Instrument.Service.Http;

/// <summary>A request that cannot be served. Thrown by a route, it becomes a problem document (RFC 9457) whose detail says what to do.</summary>
internal sealed class Refusal(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public static Task Write(HttpContext context, int status, string detail) => TypedResults.Problem(detail, statusCode: status).ExecuteAsync(context);

    public static async Task Catch(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && StatusOf(error) is { } status)
        {
            context.Response.Headers.Remove("Content-Disposition");
            await Write(context, status, error is BadHttpRequestException { InnerException: { } cause } ? cause.Message : error.Message);
        }
        catch (OperationCanceledException)
        {
            // The client left, or the service is stopping.
            context.Abort();
        }
    }

    private static int? StatusOf(Exception error) => error switch
    {
        Refusal refusal => refusal.Status,
        BadHttpRequestException bad => bad.StatusCode,
        InputException => StatusCodes.Status400BadRequest,
        EquipmentException => StatusCodes.Status503ServiceUnavailable,
        _ => null,
    };
}
