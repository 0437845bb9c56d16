using PatchRestore.Dust;
using PatchRestore.Execution;

namespace PatchRestore;

/// <summary>
/// Keeps what was last measured on a picture, so that another sensitivity, kind or preview need not search it again. Use one for
/// each picture, and only while its pixels stay the same. Several threads may share it.
/// </summary>
public sealed class DustCache
{
    private readonly Latest<DustSurvey> survey = new();
    private readonly Latest<DustFinding> finding = new();

    internal DustSurvey Survey(object settings, Func<DustSurvey> measure, Job job) => survey.For(settings, measure, job);

    internal DustFinding Finding(object settings, Func<DustFinding> find, Job job) => finding.For(settings, find, job);
}
