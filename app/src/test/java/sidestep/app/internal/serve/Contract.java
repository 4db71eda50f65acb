package sidestep.app.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.dialect.Dialects;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** A server's own OpenAPI description, which every exchange that goes through this must fit. */
final class Contract {
  /** It only names the description, which is never fetched. */
  private static final String NAME = "urn:sidestep:api";

  record Operation(String method, String path, JsonObject json) {
    boolean hasBody() {
      return json.has("requestBody");
    }

    @Override
    public String toString() {
      return method + " " + path;
    }
  }

  /** The operations that have answered 200. */
  final Set<String> succeeded = new TreeSet<>();

  private final Serving robot;
  private final JsonObject description;
  private final SchemaRegistry schemas;

  Contract(Serving robot) {
    this.robot = robot;
    description = robot.get("openapi.json").json();
    schemas =
        SchemaRegistry.withDefaultDialect(
            Dialects.getOpenApi31(),
            builder -> builder.schemas(Map.of(NAME, description.toString())));
  }

  /** Those under /api/. */
  List<Operation> operations() {
    List<Operation> all = new ArrayList<>();
    description
        .getAsJsonObject("paths")
        .asMap()
        .forEach(
            (path, item) ->
                item.getAsJsonObject()
                    .asMap()
                    .forEach(
                        (method, json) ->
                            all.add(
                                new Operation(
                                    method.toUpperCase(Locale.ROOT),
                                    path,
                                    json.getAsJsonObject()))));
    return all.stream().filter(each -> each.path().startsWith("/api/")).toList();
  }

  /** The description's example of a body, or nothing if it takes none. */
  String example(Operation operation) {
    return operation.hasBody()
        ? at(media(pointer(operation.method(), operation.path()) + "/requestBody") + "/example")
            .toString()
        : "";
  }

  Serving.Answer get(String route) {
    return checked("GET", route, robot.get(route));
  }

  /** A body that the server takes must fit the description too. */
  Serving.Answer post(String route, String body, String... headers) {
    Serving.Answer answer = checked("POST", route, robot.post(route, body, headers));
    if (answer.status() == 200 && !body.isEmpty()) {
      assertFits(
          media(pointer("POST", "/api/" + route) + "/requestBody") + "/schema",
          body.replace('\'', '"'));
    }
    return answer;
  }

  JsonObject ok(String route, String body) {
    Serving.Answer answer = post(route, body);
    assertThat(answer.status()).as("%s: %s", route, answer).isEqualTo(200);
    return answer.json();
  }

  Serving.Answer checked(String method, String route, Serving.Answer answer) {
    boolean ok = answer.status() == 200;
    assertThat(answer.status()).as("%s: %s", route, answer).isNotEqualTo(500);
    String response = pointer(method, "/api/" + route) + "/responses/" + (ok ? "200" : "default");
    assertFits(media(response) + "/schema", answer.json().toString());
    if (ok) {
      succeeded.add(method + " /api/" + route);
    }
    return answer;
  }

  void assertFits(String pointer, String json) {
    assertThat(
            schemas
                .getSchema(SchemaLocation.of(NAME + "#" + pointer))
                .validate(json, InputFormat.JSON))
        .as("%s against %s", json, pointer)
        .isEmpty();
  }

  private static String pointer(String method, String path) {
    return "/paths/" + path.replace("/", "~1") + "/" + method.toLowerCase(Locale.ROOT);
  }

  /** The JSON content of a body or an answer, which may be kept among the components. */
  private String media(String pointer) {
    JsonElement reference = at(pointer).get("$ref");
    return (reference == null ? pointer : reference.getAsString().substring(1))
        + "/content/application~1json";
  }

  private JsonObject at(String pointer) {
    JsonObject node = description;
    for (String key : pointer.substring(1).split("/", -1)) {
      node = node.getAsJsonObject(key.replace("~1", "/"));
    }
    return node;
  }
}
