using System.Text.Json;
using Instrument.Core;
using Instrument.Engine.Measuring;
using Instrument.Recording;
using Instrument.Server.Measuring;
using Microsoft.AspNetCore.Http;

namespace Instrument.Server.Http;

/// <summary>A request that cannot be served. Thrown by a route, it becomes a problem document (RFC 9457) whose detail says what to do.</summary>
internal sealed class HttpProblemException(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public static Task Write(HttpContext context, int status, string detail) => TypedResults.Problem(detail, statusCode: status).ExecuteAsync(context);

    public static async Task Catch(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400, ContentType: null })
            {
                await Write(context, context.Response.StatusCode, Advice(context));
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && StatusOf(error) is { } status)
        {
            context.Response.Headers.Remove("Content-Disposition");
            await Write(context, status, error.InnerException is JsonException json && error is BadHttpRequestException ? Complaint(json)
                : ClientWording.Of(error.Message));
        }
        catch (OperationCanceledException)
        {
            // The client left, or the service is stopping.
            context.Abort();
        }
    }

    /// <summary>For what the framework refuses without a word.</summary>
    private static string Advice(HttpContext context) => context.Response.StatusCode switch
    {
        StatusCodes.Status400BadRequest => $"A value in '{context.Request.QueryString}' or in the body is missing or of the wrong type.",
        StatusCodes.Status405MethodNotAllowed => $"This route does not take {context.Request.Method}.",
        StatusCodes.Status413PayloadTooLarge => $"A body may have {RouteLimits.MaxBodyBytes} bytes at most.",
        StatusCodes.Status415UnsupportedMediaType => "Send the body with 'Content-Type: application/json'.",
        _ => "There is nothing here.",
    } + $" {ApiDescription.Route} describes every route.";

    private static string Complaint(JsonException error) => error switch
    {
        { Path: ['$', '.', .. var field] } => $"The body is wrong at '{field}': the field is unknown, or its value is not of the right type.",
        _ => "The body is not a JSON object with the fields that this route needs.",
    } + $" {ApiDescription.Route} describes every field.";

    public static int? StatusOf(Exception error) => error switch
    {
        HttpProblemException refusal => refusal.Status,
        BadHttpRequestException bad => bad.StatusCode,
        TooManyMeasurementsException => StatusCodes.Status429TooManyRequests,
        NotStoredException => StatusCodes.Status404NotFound,
        NullRefusedException => StatusCodes.Status409Conflict,
        InputException => StatusCodes.Status400BadRequest,
        EquipmentException => StatusCodes.Status503ServiceUnavailable,
        _ => null,
    };
}
