using System.Text;
using Instrument.Acquisition;
using Instrument.Acquisition.Devices;
using Instrument.Core;
using Instrument.Engine.Definitions;
using Instrument.Engine.Measuring;
using Instrument.Engine.Procedures;
using Instrument.Evaluation.Measurements;
using Instrument.Metrology.Calibration;
using Instrument.Metrology.Text;
using Instrument.Recording;
using Instrument.Reports.Certificates;
using Instrument.Reports.Tables;
using Instrument.Server.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Server.Calibrating;

/// <summary>One of the stand's plans. <paramref name="Fingerprint"/> ties a start to the plan that the user was shown.</summary>
internal sealed record OfferedPlan(string Name, string? Problem, int Points = 0, double? Volts = null, string? Fingerprint = null)
{
    /// <summary>The devices that the stand would lend it.</summary>
    public IEnumerable<string> Devices { get; init; } = [];
}

internal sealed record ListedCalibration(long Id, DateTimeOffset Time, string Text);

internal sealed record PlanList(string? Obstacle, IReadOnlyList<OfferedPlan> Plans, IReadOnlyList<ListedCalibration> Stored);

internal sealed record CalibrationView(bool Running, string Status, Question? Question, string? Source, bool Danger, Table? Points);

internal sealed record StartRequest(int Plan, string? Fingerprint, string? Item, bool Confirmed = false);

internal sealed record AnswerRequest(int Number, string? Text);

/// <summary>The routes of the Calibrate page. A plan is chosen by its place in the stand file's list, never by a path.</summary>
internal sealed class CalibrationRoutes(
    StandAccess access, CalibrationDesk desk, Func<IReadOnlyList<string>> plans, DriverRegistry drivers, bool isAllowed)
{
    private const int MaxListed = 50;
    private const string Off =
        "Calibrating from the browser is off. 'calibrate: true' under 'http' in the stand file allows it from the next start.";

    private MeasurementStore Store => new(access.Folder());

    public void Map(IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder group = routes.MapGroup("/calibration");
        group.MapGet("/plans", List).RequireRateLimiting(RouteLimits.Heavy);
        group.MapGet("/state", () => ViewOf(desk.State));
        group.MapPost("/start", Start).RequireRateLimiting(RouteLimits.Change);
        group.MapPost("/answer", (AnswerRequest answer) => desk.Answer(answer.Number, answer.Text ?? ""));
        group.MapPost("/stop", () => desk.Stop());
        group.MapGet("/{id:long}/certificate.html", Certificate).RequireRateLimiting(RouteLimits.Heavy);
    }

    private static string Headline(CalibrationRecord record) =>
        $"Calibration {record.Id}{(record.Header.Item is { } item ? $" of {item}" : "")}: " + (record.IsComplete
            ? record.Outcome is null ? "finished, with no tolerance to judge by" : PointTables.Verdict(record.Outcome)
            : $"{record.Points.Count} of {record.Header.Planned} points")
        + (record.Points.Any(point => point.IsShort) ? "; a point ended short of its goal." : ".");

    private static CalibrationView ViewOf(DeskState state)
    {
        string?[] status =
        [
            state.Record is { } known ? Headline(known) : state.IsRunning ? "The calibration has begun." : null,
            state.Left is { TotalSeconds: > 0 and var left } ? $"About {Notation.Time(left, isSeconds: true)} left." : null,
            state.Problem,
        ];
        Table? points = state.Record is not { Points: [_, ..] } record ? null : new(
            "Points",
            ["no.", "set", "verdict", record.Points.All(one => one.Error is null) ? "reading ± U" : "error ± U", "tolerance", "flags"],
            [.. record.Points.Select((point, index) => new[]
            {
                $"{index + 1}", Notation.Exact(point.Place.Set, record.Header.SetUnit), PointTables.Verdict(point.Outcome),
                PointTables.Result(point), Notation.Digits(point.Tolerance, 3, point.Unit),
                string.Join(", ", point.Flags.Select(flag => flag.Code)),
            })]);
        bool isDanger = state.Source?.Certainty == SafeCertainty.Unknown;
        return new(state.IsRunning, string.Join(' ', status.OfType<string>()), state.Question, state.Source?.Message, isDanger, points);
    }

    private PlanList List()
    {
        MeasurementStore store = Store;
        IEnumerable<CalibrationRecord> latest =
            store.Calibrations().TakeLast(MaxListed).Reverse().Select(one => StoredCalibrations.Find(store, one.Id));
        return new(
            isAllowed ? null : Off,
            [.. plans().Select(Describe)],
            [.. latest.Select(one => new ListedCalibration(one.Id, one.Ended, Headline(one)))]);
    }

    private OfferedPlan Describe(string path)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        try
        {
            CalibrationPlan plan = PlanFile.Load(path, drivers);
            StandDefinition stand = access.Stand.Definition;
            return new(name, null, plan.Steps.Count, plan.HazardousVolts, plan.HeaderFor(null, null, default).Fingerprint)
            {
                Devices = [.. stand.Devices.Except(DeviceLoan.Of(plan, stand).Rest.Devices).Select(device => device.Name)],
            };
        }
        catch (InputException wrong)
        {
            return new(name, ClientWording.Of(wrong.Message));
        }
    }

    private void Start(StartRequest request)
    {
        string path = isAllowed
            ? plans().ElementAtOrDefault(request.Plan) ?? throw new InputException("The stand file lists no such plan.")
            : throw new HttpProblemException(StatusCodes.Status403Forbidden, Off);
        CalibrationPlan plan = PlanFile.Load(path, drivers);
        CalibrationHeader header =
            plan.HeaderFor(new MeasurementLabel(request.Item ?? plan.Item).Validate().Item, null, access.Stand.Time.GetUtcNow());
        if (header.Fingerprint != request.Fingerprint)
        {
            throw new HttpProblemException(
                StatusCodes.Status409Conflict, "The plan or its stand file has changed. Nothing was sent. Look at it again.");
        }

        if (plan.HazardousVolts is { } volts && !request.Confirmed)
        {
            throw new InputException($"The plan goes up to {Notation.Exact(volts, "V")}, and that was not confirmed. Nothing was sent.");
        }

        desk.Start(plan, header, Store);
    }

    private FileContentHttpResult Certificate(long id) => TypedResults.File(
        Encoding.UTF8.GetBytes(CertificatePage.Html(StoredCalibrations.Find(Store, id))), "text/html; charset=utf-8",
            $"certificate-{id}.html");
}
