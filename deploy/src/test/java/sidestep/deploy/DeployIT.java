package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The jar deploys itself through the real ssh and an sshd on the loopback address. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class DeployIT {
  private static final String SSHD = "/usr/sbin/sshd";

  @TempDir Path here;
  private Path board;
  private Process sshd;
  private int port;

  @BeforeEach
  void startServer() throws Exception {
    Shell.assumeInstalled(SSHD);
    board = here.resolve("the board's $(touch hacked)");
    for (String key : List.of("host", "user")) {
      Shell.run(here, "ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key).expect(0);
    }
    port = Shell.freePort();
    if (System.getProperty("user.name").equals("root")) {
      Files.createDirectories(Path.of("/run/sshd"));
    }
    Files.copy(Path.of("examples/roomba.toml"), here.resolve("robot.toml"));
    Files.copy(Path.of("examples/sidestep.toml"), here.resolve("task.toml"));
    Files.writeString(
        here.resolve("sshd_config"),
        """
        ListenAddress 127.0.0.1:%d
        HostKey %s/host
        AuthorizedKeysFile %2$s/user.pub
        PidFile %2$s/pid
        StrictModes no
        ForceCommand sh %2$s/gate
        """
            .formatted(port, here));
    gate("");
    Files.writeString(
        here.resolve("ssh_config"),
        """
        Host robot
          HostName 127.0.0.1
          Port %d
          IdentityFile %s/user
          UserKnownHostsFile %2$s/known
          StrictHostKeyChecking accept-new
          BatchMode yes
          LogLevel ERROR
        """
            .formatted(port, here));
    sshd = new ProcessBuilder(SSHD, "-D", "-f", here + "/sshd_config").start();
    Launched.await(() -> Files.exists(here.resolve("pid")));
  }

  @AfterEach
  void stopServer() {
    if (sshd != null) {
      sshd.destroy();
    }
  }

  /** Puts something before every remote command, as a flaky link or a bare board would. */
  private void gate(String prefix) throws IOException {
    Files.writeString(
        here.resolve("gate"),
        "export JAVA_HOME='%s'\n%s sh -c \"$SSH_ORIGINAL_COMMAND\"\n"
            .formatted(Shell.JAVA_HOME, prefix));
  }

  private Shell deploy(String... more) throws Exception {
    String user = System.getProperty("user.name") + "@robot";
    List<Object> words = new ArrayList<>(List.of(Shell.JAVA, "-jar", Shell.JAR, "deploy", user));
    words.addAll(List.of("--ssh-config", "ssh_config", "--folder", board));
    words.addAll(List.of(more));
    return Shell.run(here, words.toArray());
  }

  private double endsAtY(String task) throws Exception {
    String out =
        Shell.run(
                board.resolve("current"),
                board.resolve("current/sidestep"),
                "sim",
                "robot.toml",
                task,
                "--json")
            .expect(0);
    return JsonParser.parseString(out)
        .getAsJsonObject()
        .getAsJsonObject("state")
        .get("y")
        .getAsDouble();
  }

  @Test
  void installsUpgradesAndRollsBack() throws Exception {
    // This board's Java can archive classes.
    gate("JAVA_HOME=");
    assertThat(deploy("robot.toml", "task.toml", "--dry-run").expect(0)).contains("first release");
    assertThat(board).doesNotExist();
    assertThat(deploy("--rollback").expect(3)).contains("no earlier release");

    assertThat(deploy("robot.toml", "task.toml").expect(0)).contains("release 1");
    assertThat(endsAtY("task.toml")).isCloseTo(0.5, within(0.01));

    Files.writeString(here.resolve("task.toml"), "[goal]\ny = -0.2\n");
    assertThat(deploy("robot.toml", "task.toml").expect(0)).contains("release 2");
    assertThat(endsAtY("task.toml")).isCloseTo(-0.2, within(0.01));
    assertStartsFromItsArchiveOrQuietlyWithout(board.resolve("current"));

    assertThat(deploy("--rollback").expect(0)).contains("from release 2 to 1");
    assertThat(endsAtY("task.toml")).isCloseTo(0.5, within(0.01));
  }

  private static void assertStartsFromItsArchiveOrQuietlyWithout(Path release) throws Exception {
    // With -Xshare:on, Java refuses to start from an archive that does not fit.
    String insisting = "SIDESTEP_JAVA_OPTS='-Xshare:on -XX:+PrintVMOptions' ./sidestep --version";
    assertThat(Shell.run(release, "sh", "-c", insisting).expect(0)).contains("SharedArchiveFile");
    String spoilt = "truncate -s 100000 sidestep-*.jsa && ./sidestep --version 2>&1";
    assertThat(Shell.run(release, "sh", "-c", spoilt).expect(0)).matches("sidestep \\S+\n");
  }

  @Test
  void aMapAndItsImageGoAlong() throws Exception {
    Path maps = Path.of("examples/maps").toAbsolutePath();
    Files.writeString(
        here.resolve("task.toml"),
        "[map]\nfile = '" + maps + "/street.yaml'\n[start]\ny = 0.4\n[goal]\nx = 1\ny = 0.5\n");
    deploy("robot.toml", "task.toml").expect(0);
    assertThat(board.resolve("current/street.png"))
        .hasSameBinaryContentAs(maps.resolve("street.png"));
    assertThat(board.resolve("current/task.toml")).content().doesNotContain(maps.toString());
    assertThat(endsAtY("task.toml")).isCloseTo(0.5, within(0.01));
  }

  @Test
  void namesStayText() throws Exception {
    String name = "my 'best' \"task\" $(touch hacked) `touch hacked`;.toml";
    Files.move(here.resolve("task.toml"), here.resolve(name));
    deploy("robot.toml", name).expect(0);
    assertThat(endsAtY(name)).isCloseTo(0.5, within(0.01));
    assertThat(Path.of(System.getProperty("user.home"), "hacked")).doesNotExist();
    assertThat(
            Shell.run(here, Shell.JAVA, "-jar", Shell.JAR, "deploy", "pi@a;b", "robot.toml")
                .expect(2))
        .contains("USER@HOST");
  }

  @Test
  void aCutOrGarbledTransferLeavesTheOldReleaseWorking() throws Exception {
    deploy("robot.toml", "task.toml").expect(0);
    Files.writeString(here.resolve("task.toml"), "[goal]\ny = -0.2\n");
    gate("head -c " + Files.size(Shell.JAR) / 2 + " |");
    assertThat(deploy("robot.toml", "task.toml").expect(3)).contains("cut off");
    gate("LC_ALL=C sed 's/y = -0.2/y = -0.3/' |");
    assertThat(deploy("robot.toml", "task.toml").expect(3)).contains("did not arrive whole");
    assertThat(endsAtY("task.toml")).isCloseTo(0.5, within(0.01));
    assertThat(board.resolve("releases").toFile().list()).containsExactly("1");
  }

  @Test
  void aBadFileOrABoardWithoutJavaGetsNothing() throws Exception {
    gate("JAVA_HOME=/nowhere");
    assertThat(deploy("robot.toml").expect(3)).contains("default-jre-headless");
    Files.writeString(here.resolve("task.toml"), "[goal]\nheding = 1\n");
    assertThat(deploy("robot.toml", "task.toml").expect(2)).contains("task.toml:2");
    assertThat(board).doesNotExist();
  }
}
