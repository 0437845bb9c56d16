using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Solving;

/// <summary>
/// Minimises prior(x) + |A x - b|^2 / 2 by over-relaxed ADMM, in its Douglas-Rachford form: the prior keeps proposals
/// g += a (prox(2x - g) - x), and x is the fit of the data to them. Where a run goes on, the next one may take only
/// the first channels.
/// </summary>
internal static class Solver
{
    /// <summary>a</summary>
    public const float Relaxation = 1.7f;

    public static void Run(IPrior prior, IDataTerm data, int iterations, Matrix[] image, Job job, bool goesOn = false)
    {
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            bool isLast = !goesOn && iteration == iterations - 1;
            data.Fit(prior.Propose(image, isLast, job), prior.Penalties, image, job);
            job.Advance(1.0 / iterations);
        }
    }
}
