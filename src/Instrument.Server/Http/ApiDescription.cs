using Instrument.Core.Stands;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Instrument.Server.Http;

/// <summary>The OpenAPI document.</summary>
internal static class ApiDescription
{
    public const string Route = "/openapi/v1.json";

    public static void Configure(OpenApiOptions api) => api
        .AddOperationTransformer((operation, _, _) => MakeListsOptional(operation))
        .AddDocumentTransformer((document, _, _) =>
        {
            (document.Info.Title, document.Info.Version, document.Servers) = ("Instrument", ProgramVersion.Current, []);
            return Task.CompletedTask;
        });

    // The generator calls every repeatable query parameter required, though an empty list is what leaving it out gives.
    private static Task MakeListsOptional(OpenApiOperation operation)
    {
        foreach (OpenApiParameter list in operation.Parameters?.OfType<OpenApiParameter>().Where(one => one.Schema?.Items is not null) ?? [])
        {
            list.Required = false;
        }

        return Task.CompletedTask;
    }
}
