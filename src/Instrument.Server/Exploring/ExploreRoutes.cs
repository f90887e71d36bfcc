using System.Text.RegularExpressions;
using Instrument.Core;
using Instrument.Core.Time;
using Instrument.Evaluation.Datasets;
using Instrument.Evaluation.Fitting;
using Instrument.Files;
using Instrument.Metrology.Text;
using Instrument.Recording;
using Instrument.Reports.Measurements;
using Instrument.Reports.Tables;
using Instrument.Server.Dashboard;
using Instrument.Server.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Server.Exploring;

/// <summary>The result, the plateaus or a fit: of a period of the recording, or of a file that the page sends.</summary>
internal sealed class ExploreRoutes(StandAccess access)
{
    private const int MaxFileBytes = 32 << 20;
    private const int PlotParts = 600;

    private static readonly string[] Extensions = ["csv", "tsv", "json", "jsonl", "xlsx", "parquet", "wav", "tdms"];

    // It takes a core that the stand needs.
    private readonly Lock _oneAtATime = new();

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/explore", OfPeriod).RequireRateLimiting(RouteLimits.Download);
        routes.MapPost("/explore", OfFile).RequireRateLimiting(RouteLimits.Download);
    }

    private static Findings FitOf(string place, ReadOptions options, string channel, string[] x) =>
        x.Length is > 0 and <= 2 && !x.Contains(channel)
        ? Findings.Of(new FitRequest { X = [.. x.Distinct()], Y = [channel] }.Run(place, options).Fits[0])
        : throw new InputException("Fit against time, another channel, or both.");

    private static string Anonymous(string message, string path) =>
        Regex.Replace(message, $@"{Regex.Escape(path)}(:\d+)?", at => at.Groups[1].Success ? $"Line {at.Groups[1].Value[1..]}" : "The file");

    private static InputException Unknown(string what) => new($"what: '{what}' is none of result, plateaus and fit.");

    private Findings OfPeriod(string channel, string what, [FromQuery] string[] x, string? from, string? to)
    {
        (string folder, Period period) = (access.Folder(), Period.Parse(from, to, access.Stand.Time.GetUtcNow()));
        string[] names = [channel, .. x.Where(name => name != FitRequest.Time)];
        ReadOptions options = new() { Columns = names, From = from, To = to };
        lock (_oneAtATime)
        {
            ReportRoute.CheckSize(access, names.Select(name => (name, period)));
            if (what == "result")
            {
                return Findings.Of(new RecordingReport(folder, new()).Gather([(channel, period)]).Channels);
            }

            // These hold every slot in memory, the empty ones too.
            using RecordingReader recording = new(folder);
            return what switch
            {
                _ when names.Any(name => recording.Slots(name, period) > ReportRoute.MaxReadings) => throw new InputException(
                    $"This period spans more than {Notation.Fixed(ReportRoute.MaxReadings, 0)} readings, gaps included. Zoom in."),
                "plateaus" => Findings.OfPlateaus(Dataset.Read(folder, options, null).Channels[0]),
                "fit" => FitOf(folder, options, channel, x),
                _ => throw Unknown(what),
            };
        }
    }

    /// <summary>The file lasts as long as the request, under a name that the client has no say in.</summary>
    private async Task<Findings> OfFile(HttpContext context, string what, [FromQuery] string[] x, string? channel, [AsParameters] FileForm form)
    {
        if (context.Request.ContentLength is not (> 0 and <= MaxFileBytes))
        {
            throw new InputException($"The file is empty, or larger than {MaxFileBytes >> 20} MiB, which is the most that the page takes.");
        }

        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MaxFileBytes;
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("instrument-explore-");
        string path = Path.Combine(scratch.FullName, $"log.{Array.Find(Extensions, known => known == form.Extension) ?? "txt"}");
        try
        {
            await using (FileStream file = File.Create(path))
            {
                await context.Request.Body.CopyToAsync(file, context.RequestAborted);
            }

            return Examine(path, form.ToOptions(), what, x, channel);
        }
        catch (InputException wrong)
        {
            throw new InputException(ClientWording.OfFile(Anonymous(wrong.Message, path)), wrong);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private Findings Examine(string path, ReadOptions options, string what, string[] x, string? channel)
    {
        lock (_oneAtATime)
        {
            Dataset read = Dataset.Read(path, options, null);
            DatasetChannel chosen = read.Channels.FirstOrDefault(one => channel is null || one.Name == channel)
                ?? throw new InputException($"The file has no channel '{channel}'.");
            Findings findings = what switch
            {
                "result" => Findings.Of([ReportedChannel.From(chosen, new(), new(), [], PlotParts)]),
                "plateaus" => Findings.OfPlateaus(chosen),
                "fit" => FitOf(path, options, chosen.Name, x),
                _ => throw Unknown(what),
            };
            Table notes = Table.Of("How the file was read",
                ReadNoteLines.Of(read).Select(line => (line.Item1, (string?)ClientWording.OfFile(line.Item2))));
            return findings with { Tables = [.. findings.Tables, notes], Channels = [.. read.Channels.Select(one => one.Name)] };
        }
    }
}
