package sidestep.app.internal.ros;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Resource;

/** The topics that hold ROS 2's standard messages. */
public enum RosTopic {
  TF("/tf", "tf2_msgs/TFMessage"),
  TF_STATIC("/tf_static", "tf2_msgs/TFMessage"),
  POSE("/robot_pose", "geometry_msgs/PoseStamped"),
  FOOTPRINT("/footprint", "geometry_msgs/PolygonStamped"),
  PATH("/path", "nav_msgs/Path"),
  SCAN("/scan", "sensor_msgs/LaserScan"),
  MAP("/map", "nav_msgs/OccupancyGrid"),
  FIX("/fix", "sensor_msgs/NavSatFix");

  private static final Pattern TYPE_NAME = Pattern.compile("\\w+/\\w+");

  /** The fields of each type. In the resource, a type is a paragraph that starts with its name. */
  private static final Map<String, String> FIELDS =
      Stream.of(Resource.text(RosTopic.class, "messages.txt").split("\\R\\R"))
          .map(paragraph -> paragraph.strip().split("\\R", 2))
          .collect(Collectors.toMap(lines -> lines[0], lines -> lines[1] + "\n"));

  private final String topic;
  private final String message;

  RosTopic(String topic, String message) {
    this.topic = topic;
    this.message = message;
  }

  public String topic() {
    return topic;
  }

  public String type() {
    return message.replace("/", "/msg/");
  }

  /** These are written only when they change, so a viewer that starts late needs the last. */
  public boolean isLatched() {
    return this == TF_STATIC || this == MAP || this == PATH;
  }

  /** As ros2msg: the message's fields, and then those of each type that it needs. */
  public String definition() {
    StringBuilder text = new StringBuilder();
    List<String> types = new ArrayList<>(List.of(message));
    for (int i = 0; i < types.size(); i++) {
      String fields = requireNonNull(FIELDS.get(types.get(i)));
      text.append(i == 0 ? "" : "=".repeat(80) + "\nMSG: " + types.get(i) + "\n").append(fields);
      TYPE_NAME
          .matcher(fields)
          .results()
          .map(MatchResult::group)
          .filter(type -> !types.contains(type))
          .forEachOrdered(types::add);
    }
    return text.toString();
  }
}
