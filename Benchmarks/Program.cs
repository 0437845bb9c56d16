using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using PatchRestore.Benchmarks;

switch (args)
{
    case ["paper", string folder, .. string[] tables]:
        if (tables is not ["synthetic"] && PaperTables.FirstMissing(folder) is { } missing)
        {
            Console.Error.WriteLine($"Missing: {missing}. docs/data.md says where each set comes from.");
            return 1;
        }
        PaperTables.Print(folder, tables);
        return 0;
    case ["loops", .. string[] options]:
        // In this process, so that the runtime's switches for instruction sets apply.
        IConfig config = DefaultConfig.Instance.AddJob(
            BenchmarkDotNet.Jobs.JobExtensions.WithToolchain(BenchmarkDotNet.Jobs.Job.ShortRun, InProcessEmitToolchain.Instance)
        );
        BenchmarkRunner.Run<InnerLoops>(config, options);
        return 0;
    case ["probe", string name, .. string[] arguments]:
        Console.WriteLine(string.Join(' ', Probes.Run(name, arguments)));
        return 0;
    case ["blur-examples"]:
        BlurExamples.Serve(Console.In, Console.Out);
        return 0;
    case ["mark-examples"]:
        MarkExamples.Serve();
        return 0;
    case ["scratch-examples"]:
        ScratchExamples.Serve();
        return 0;
    case ["finish-examples"]:
        FinishExamples.Serve();
        return 0;
    default:
        Console.Error.WriteLine(
            """
            paper FOLDER [synthetic|averaging|inpainting|sensing|deblurring ...]   the paper's tables
            loops [BenchmarkDotNet options]                                        the inner loops
            probe NAME ...                                                         one measurement, for Speed/ratios.py
            blur-examples                                                          serves Training/blur_core.py
            mark-examples                                                          serves Training/mark_decision.py
            scratch-examples                                                       serves Training/scratch_decision.py
            finish-examples                                                        serves Training/denoise.py
            """
        );
        return 2;
}
