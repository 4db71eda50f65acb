package sidestep.bridge.internal.board;

import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalInputProvider;
import com.pi4j.plugin.gpiod.provider.gpio.digital.GpioDDigitalOutputProvider;
import com.pi4j.plugin.linuxfs.provider.i2c.LinuxFsI2CProvider;
import com.pi4j.plugin.linuxfs.provider.pwm.LinuxFsPwmProvider;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.link.Link;
import sidestep.bridge.internal.link.SerialLink;

/**
 * This computer. Only the Pi4J providers that a robot needs are loaded, so a laptop can use the
 * rest.
 */
public final class RealBoard implements Board {
  private final Claims claims = new Claims();
  private final Pins pins =
      new Pins(
          bus -> {
            require(
                "/dev/i2c-" + bus,
                "I²C is off, or there is no bus "
                    + bus
                    + ". Turn it on with: sudo raspi-config nonint do_i2c 0",
                "i2c");
            return LinuxFsI2CProvider.newInstance();
          },
          chip -> {
            require(
                "/sys/class/pwm/pwmchip" + chip + "/export",
                "hardware PWM is off, or has another pwm_chip. Add dtoverlay=pwm-2chan to"
                    + " /boot/firmware/config.txt and restart",
                "gpio");
            return LinuxFsPwmProvider.newInstance(chip);
          },
          () -> {
            require(
                "/dev/gpiochip0",
                "this computer has no GPIO pins. Run it on the Raspberry Pi, or try --emulate",
                "gpio");
            return List.of(
                GpioDDigitalInputProvider.newInstance(), GpioDDigitalOutputProvider.newInstance());
          },
          claims::claim);

  private static void require(String path, String ifMissing, String group) {
    if (!Files.exists(Path.of(path))) {
      throw new DeviceException("cannot open " + path + ": " + ifMissing);
    }
    if (!Files.isWritable(Path.of(path))) {
      throw new DeviceException(
          "cannot open "
              + path
              + ": permission denied. Add yourself to the "
              + group
              + " group: sudo usermod -aG "
              + group
              + " $USER");
    }
  }

  @Override
  public Link serial(String port, int baud) {
    try {
      // Two names of one port, such as its link under /dev/serial/by-id, share a lock.
      claims.claim(new File(port.contains("/") ? port : "/dev/" + port).getCanonicalPath(), port);
    } catch (IOException e) {
      throw new DeviceException(
          "cannot open " + port + ": " + e.getMessage() + ". Check the port in the robot's file",
          e);
    }
    return SerialLink.open(port, baud);
  }

  @Override
  public Pins pins() {
    return pins;
  }

  @Override
  public void close() {
    try (claims) {
      pins.close();
    }
  }
}
