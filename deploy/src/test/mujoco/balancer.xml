<!-- The robot of examples/balancer.toml, 15% heavier and taller, on tyres and with friction in its gears. -->
<mujoco>
  <option timestep="0.001" integrator="implicit" cone="elliptic"/>
  <default>
    <geom friction="0.9 0.005 0.0001"/>
    <joint armature="0.0001" frictionloss="0.01"/>
    <!-- A geared DC motor: 0.6 N m when stalled at full duty, and a free speed of 300 rpm. -->
    <general ctrllimited="true" ctrlrange="-1 1" gainprm="0.6" biastype="affine" biasprm="0 0 -0.0191"/>
  </default>
  <worldbody>
    <geom type="plane" size="9 9 1"/>
    <body pos="0 0 0.0449">
      <freejoint/>
      <!-- Its centre of mass is 2 mm ahead of the axle. -->
      <inertial pos="0.002 0 0.138" mass="1.38" diaginertia="0.0105 0.0088 0.003"/>
      <geom type="box" pos="0 0 0.14" size="0.03 0.08 0.12"/>
      <site name="imu" pos="0 0 0.05"/>
      <body pos="0 0.1 0">
        <joint name="left" axis="0 1 0"/>
        <geom type="ellipsoid" size="0.045 0.012 0.045" mass="0.15"/>
      </body>
      <body pos="0 -0.1 0">
        <joint name="right" axis="0 1 0"/>
        <geom type="ellipsoid" size="0.045 0.012 0.045" mass="0.15"/>
      </body>
    </body>
  </worldbody>
  <actuator>
    <general joint="left"/>
    <general joint="right"/>
  </actuator>
  <sensor>
    <gyro site="imu"/>
    <accelerometer site="imu"/>
  </sensor>
</mujoco>
