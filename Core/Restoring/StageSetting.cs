namespace PatchRestore;

/// <summary>The tick box and the amount of one <see cref="PhotoStage"/>.</summary>
/// <param name="IsOn">Whether the stage may run. It then does only if the photo needs it.</param>
/// <param name="Amount">From 0, which is the same as off, to 100.</param>
public readonly record struct StageSetting(bool IsOn, double Amount)
{
    internal bool MayRun => IsOn && Amount > 0;
}
