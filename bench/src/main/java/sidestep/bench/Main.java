package sidestep.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import sidestep.app.internal.command.Sidestep;
import sidestep.app.internal.output.Console;
import sidestep.bench.balancers.BalancersCommand;
import sidestep.bench.crowds.CrowdsCommand;
import sidestep.bench.drives.DrivesCommand;
import sidestep.bench.drives.ErrandsCommand;
import sidestep.bench.drives.ZonesCommand;
import sidestep.bench.faults.FaultsCommand;
import sidestep.bench.homes.CoverCommand;
import sidestep.bench.homes.DaysCommand;
import sidestep.bench.homes.HomesCommand;
import sidestep.bench.localise.LocaliseCommand;
import sidestep.bench.localise.MapCommand;
import sidestep.bench.outdoors.OutdoorsCommand;
import sidestep.bench.paper.PaperCommand;
import sidestep.bench.picture.PictureCommand;
import sidestep.bench.speed.BudgetsCommand;
import sidestep.bench.speed.ScalingCommand;

/** The commands that need a checkout's benchmarks and examples. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException {
    if (args.length > 0 && args[0].equals("jmh")) {
      org.openjdk.jmh.Main.main(Arrays.copyOfRange(args, 1, args.length));
      return;
    }
    Console console = Console.ofProcess();
    System.exit(
        Sidestep.execute(
            console,
            List.of(
                new PaperCommand(console),
                new LocaliseCommand(console),
                new MapCommand(console),
                new FaultsCommand(console),
                new DrivesCommand(console),
                new ErrandsCommand(console),
                new CrowdsCommand(console),
                new HomesCommand(console),
                new ZonesCommand(console),
                new CoverCommand(console),
                new DaysCommand(console),
                new OutdoorsCommand(console),
                new BalancersCommand(console),
                new PictureCommand(console),
                new BudgetsCommand(console),
                new ScalingCommand(console)),
            args));
  }
}
