package sidestep.app.internal.serve;

import java.nio.charset.StandardCharsets;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.settings.Resource;

/** The API's description. It is kept as YAML for people, and read only once it is asked for. */
final class OpenApi {
  private static final byte[] JSON =
      (Json.tree(
                  new Load(LoadSettings.builder().build())
                      .loadFromString(Resource.text(OpenApi.class, "openapi.yaml")))
              + "\n")
          .getBytes(StandardCharsets.UTF_8);

  private OpenApi() {}

  /** All clients share the one copy. */
  static byte[] json() {
    return JSON;
  }
}
