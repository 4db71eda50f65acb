// Steps a MuJoCo model of two motors. For each line of two duties it takes one step, and prints the
// model's coordinates and then its sensors.
#include <mujoco/mujoco.h>
#include <stdio.h>

int main(int count, char **arguments) {
  char error[256] = "give a model's file";
  mjModel *model = count == 2 ? mj_loadXML(arguments[1], NULL, error, sizeof error) : NULL;
  if (!model) {
    fprintf(stderr, "%s\n", error);
    return 2;
  }
  mjData *data = mj_makeData(model);
  while (scanf("%lf %lf", data->ctrl, data->ctrl + 1) == 2) {
    mj_step(model, data);
    for (int i = 0; i < model->nq; i++) printf("%.9g ", data->qpos[i]);
    for (int i = 0; i < model->nsensordata; i++) printf("%.9g ", data->sensordata[i]);
    puts("");
    fflush(stdout);
  }
}
