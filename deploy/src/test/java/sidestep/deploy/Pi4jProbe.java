package sidestep.deploy;

import com.pi4j.Pi4J;
import com.pi4j.library.gpiod.internal.GpioD;
import com.pi4j.library.linuxfs.LinuxFile;
import com.pi4j.plugin.linuxfs.provider.i2c.LinuxFsI2CProvider;

/** Loads Pi4J's native libraries and a provider, which Sidestep does only beside real pins. */
public final class Pi4jProbe {
  private Pi4jProbe() {}

  public static void main(String[] args) throws Exception {
    Class.forName(LinuxFile.class.getName());
    Class.forName(GpioD.class.getName());
    Pi4J.newContextBuilder()
        .noAutoDetect()
        .add(LinuxFsI2CProvider.newInstance())
        .build()
        .shutdown();
    System.out.println("loaded on " + System.getProperty("os.arch"));
  }
}
