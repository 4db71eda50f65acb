package sidestep.bench;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.InstanceofCheck;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.platform.Hardware;
import sidestep.bridge.internal.device.Motors;
import sidestep.controller.internal.navigation.vehicle.Vehicle;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("sidestep");

  @Test
  void modulesDependOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("controller")
        .definedBy("sidestep.controller..")
        .layer("bridge")
        .definedBy("sidestep.bridge..")
        .layer("app")
        .definedBy("sidestep.app..")
        .layer("bench")
        .definedBy("sidestep.bench..")
        .whereLayer("controller")
        .mayNotAccessAnyLayer()
        .whereLayer("bridge")
        .mayNotAccessAnyLayer()
        .whereLayer("bench")
        .mayNotBeAccessedByAnyLayer()
        .check(CODE);
  }

  @Test
  void theLawKnowsNoRobotAndPerceptionKnowsNoTask() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("law")
        .definedBy("sidestep.controller.internal.law..")
        .layer("perception")
        .definedBy("sidestep.controller.internal.perception..")
        .layer("navigation")
        .definedBy("sidestep.controller.internal.navigation..")
        .whereLayer("law")
        .mayNotAccessAnyLayer()
        .whereLayer("perception")
        .mayOnlyAccessLayers("law")
        .check(CODE);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("sidestep.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void noPackageHasOverTwentyFiles() {
    Map<String, Long> files =
        CODE.stream()
            .filter(type -> type.isTopLevelClass() && !type.getName().contains("jmh_generated"))
            .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
    assertThat(files)
        .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(20));
  }

  /** A pair of wheels is also a device, which is read and calibrated whatever robot it is under. */
  @Test
  void onlyItsPlatformAndItsCheckKnowAKindOfVehicle() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "..vehicle.*..", "..platform..", "..check..", "sidestep.bench..", "sidestep.controller")
        .should()
        .dependOnClassesThat(
            resideInAPackage("..vehicle.*..").and(resideOutsideOfPackage("..differential..")))
        .check(CODE);
    noClasses()
        .that()
        .resideInAPackage("sidestep.controller.internal..")
        .and()
        .resideOutsideOfPackage("..differential..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..differential..")
        .check(CODE);
  }

  @Test
  void nothingAsksWhatKindAVehicleOrItsHardwareIs() {
    assertThat(
            CODE.stream()
                .flatMap(type -> type.getInstanceofChecks().stream())
                .map(InstanceofCheck::getRawType))
        .noneMatch(
            type -> type.isAssignableTo(Vehicle.class) || type.isAssignableTo(Hardware.class));
  }

  @ParameterizedTest
  @CsvSource({
    "settings, ''",
    "geo, settings",
    "terms, settings geo",
    "loop, ''",
    "hardware, world settings geo terms loop",
    "check, hardware loop",
    "connect, settings terms loop",
    "platform, world settings geo terms hardware check loop connect",
    "scenario, world settings geo terms hardware platform maps area",
    "perception, hardware loop",
    "mission, world scenario hardware platform sim loop perception"
  })
  void theAppIsBuiltInLayers(String name, String below) {
    List<String> allowed =
        Stream.of((name + " " + below).strip().split(" "))
            .map(each -> "sidestep.app.internal." + each + "..")
            .toList();
    noClasses()
        .that()
        .resideInAPackage(allowed.get(0))
        .should()
        .dependOnClassesThat(
            resideInAPackage("sidestep.app..")
                .and(resideOutsideOfPackages(allowed.toArray(String[]::new))))
        .check(CODE);
  }

  @Test
  void theControllerHasNoInputOutputClockOrThread() {
    noClasses()
        .that()
        .resideInAPackage("sidestep.controller..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.io..", "java.nio..", "java.net..", "java.time..", "java.util.concurrent..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(CODE);
  }

  @Test
  void onlyTheGuardCommandsAMotor() {
    List<String> callers =
        CODE.stream()
            .filter(type -> !type.getPackageName().startsWith("sidestep.bench"))
            .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
            .filter(
                call ->
                    call.getName().equals("command")
                        && call.getTargetOwner().isAssignableTo(Motors.class))
            .map(call -> call.getOriginOwner().getSimpleName())
            .toList();
    assertThat(callers).containsOnly("Guard", "MotorSet");
  }
}
