using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Solving;

/// <summary>What pictures look like: the half of the solver that knows nothing about the damage.</summary>
internal interface IPrior
{
    /// <summary>rho for each channel: the weight of the targets against the data.</summary>
    float[] Penalties { get; }

    /// <summary>Takes one step from the image, and returns where each channel should go. No step may follow the last.</summary>
    Matrix[] Propose(Matrix[] image, bool isLast, Job job);
}
