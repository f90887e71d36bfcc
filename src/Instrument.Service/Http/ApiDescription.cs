using Instrument.Service.Results;
using Instrument.Service.Stands;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.OpenApi;

namespace Instrument.Service.Http;

/// <summary>The OpenAPI document. Its generator gets services of its own when asked: registered with the server's, it takes 5 MB from the start.</summary>
internal static class ApiDescription
{
    public const string Route = "/openapi/v1.json";

    public static async Task Write(HttpContext context)
    {
        await using ServiceProvider services = new ServiceCollection()
            .AddSingleton(context.RequestServices.GetRequiredService<EndpointDataSource>())
            .AddSingleton(context.RequestServices.GetRequiredService<IHostEnvironment>())
            .AddLogging()
            .AddRoutingCore()
            .ConfigureHttpJsonOptions(json => ResultJson.Configure(json.SerializerOptions))
            .AddOpenApi(api => api.AddOperationTransformer((operation, _, _) => MakeListsOptional(operation)))
            .BuildServiceProvider();
        OpenApiDocument document = await services.GetRequiredKeyedService<IOpenApiDocumentProvider>("v1").GetOpenApiDocumentAsync(context.RequestAborted);
        (document.Info.Title, document.Info.Version) = ("Instrument", Stand.Version);
        context.Response.ContentType = "application/json; charset=utf-8";
        await context.Response.WriteAsync(await document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, context.RequestAborted), context.RequestAborted);
    }

    // The generator calls every repeatable query parameter required, though an empty list is what leaving it out gives.
    private static Task MakeListsOptional(OpenApiOperation operation)
    {
        foreach (OpenApiParameter list in operation.Parameters?.OfType<OpenApiParameter>().Where(parameter => parameter.Schema?.Items is not null) ?? [])
        {
            list.Required = false;
        }

        return Task.CompletedTask;
    }
}
