package sidestep.bench;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import sidestep.bridge.internal.device.Motors;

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
  void packagesHaveNoCycles() {
    slices().matching("sidestep.(*).internal.(*)..").should().beFreeOfCycles().check(CODE);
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
    assertThat(callers).containsOnly("Guard");
  }
}
