package sidestep.app.internal.mcap;

/**
 * A topic of ROS 2 messages in CDR, or of JSON.
 *
 * @param type empty for JSON, which has no schema because readers of ROS bags refuse any but ROS's
 * @param definition as ros2msg
 */
public record Channel(String topic, String type, String definition) {
  public static Channel ofJson(String topic) {
    return new Channel(topic, "", "");
  }

  boolean isJson() {
    return type.isEmpty();
  }
}
