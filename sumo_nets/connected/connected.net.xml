<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="-400.00,-400.00,900.00,400.00" origBoundary="-400.00,-400.00,900.00,400.00" projParameter="!"/>

    <edge id=":major_0" function="internal">
        <lane id=":major_0_0" index="0" speed="18.00" length="9.03" shape="-4.80,10.40 -5.15,7.95 -6.20,6.20 -7.95,5.15 -10.40,4.80"/>
    </edge>
    <edge id=":major_1" function="internal">
        <lane id=":major_1_0" index="0" speed="18.00" length="20.80" shape="-4.80,10.40 -4.80,-10.40"/>
    </edge>
    <edge id=":major_2" function="internal">
        <lane id=":major_2_0" index="0" speed="18.00" length="10.42" shape="-1.60,10.40 -0.85,5.15 1.40,1.40 2.04,1.02"/>
    </edge>
    <edge id=":major_12" function="internal">
        <lane id=":major_12_0" index="0" speed="18.00" length="8.93" shape="2.04,1.02 5.15,-0.85 10.40,-1.60"/>
    </edge>
    <edge id=":major_3" function="internal">
        <lane id=":major_3_0" index="0" speed="18.00" length="9.03" shape="10.40,4.80 7.95,5.15 6.20,6.20 5.15,7.95 4.80,10.40"/>
    </edge>
    <edge id=":major_4" function="internal">
        <lane id=":major_4_0" index="0" speed="18.00" length="20.80" shape="10.40,4.80 -10.40,4.80"/>
    </edge>
    <edge id=":major_5" function="internal">
        <lane id=":major_5_0" index="0" speed="18.00" length="10.42" shape="10.40,1.60 5.15,0.85 1.40,-1.40 1.02,-2.04"/>
    </edge>
    <edge id=":major_13" function="internal">
        <lane id=":major_13_0" index="0" speed="18.00" length="8.93" shape="1.02,-2.04 -0.85,-5.15 -1.60,-10.40"/>
    </edge>
    <edge id=":major_6" function="internal">
        <lane id=":major_6_0" index="0" speed="18.00" length="9.03" shape="4.80,-10.40 5.15,-7.95 6.20,-6.20 7.95,-5.15 10.40,-4.80"/>
    </edge>
    <edge id=":major_7" function="internal">
        <lane id=":major_7_0" index="0" speed="18.00" length="20.80" shape="4.80,-10.40 4.80,10.40"/>
    </edge>
    <edge id=":major_8" function="internal">
        <lane id=":major_8_0" index="0" speed="18.00" length="10.42" shape="1.60,-10.40 0.85,-5.15 -1.40,-1.40 -2.04,-1.02"/>
    </edge>
    <edge id=":major_14" function="internal">
        <lane id=":major_14_0" index="0" speed="18.00" length="8.93" shape="-2.04,-1.02 -5.15,0.85 -10.40,1.60"/>
    </edge>
    <edge id=":major_9" function="internal">
        <lane id=":major_9_0" index="0" speed="18.00" length="9.03" shape="-10.40,-4.80 -7.95,-5.15 -6.20,-6.20 -5.15,-7.95 -4.80,-10.40"/>
    </edge>
    <edge id=":major_10" function="internal">
        <lane id=":major_10_0" index="0" speed="18.00" length="20.80" shape="-10.40,-4.80 10.40,-4.80"/>
    </edge>
    <edge id=":major_11" function="internal">
        <lane id=":major_11_0" index="0" speed="18.00" length="10.42" shape="-10.40,-1.60 -5.15,-0.85 -1.40,1.40 -1.02,2.04"/>
    </edge>
    <edge id=":major_15" function="internal">
        <lane id=":major_15_0" index="0" speed="18.00" length="8.93" shape="-1.02,2.04 0.85,5.15 1.60,10.40"/>
    </edge>
    <edge id=":minor_0" function="internal">
        <lane id=":minor_0_0" index="0" speed="18.00" length="15.26" shape="509.74,8.00 505.29,7.50 502.33,6.40 499.37,5.30 494.93,4.80"/>
        <lane id=":minor_0_1" index="1" speed="18.00" length="15.26" shape="509.74,4.80 505.29,4.30 502.33,3.20 499.37,2.10 494.93,1.60"/>
    </edge>
    <edge id=":minor_2" function="internal">
        <lane id=":minor_2_0" index="0" speed="18.00" length="4.28" shape="509.74,1.60 505.52,0.89"/>
    </edge>
    <edge id=":minor_8" function="internal">
        <lane id=":minor_8_0" index="0" speed="18.00" length="14.82" shape="505.52,0.89 504.78,0.76 501.94,-1.75 501.21,-5.94 502.60,-11.80"/>
    </edge>
    <edge id=":minor_3" function="internal">
        <lane id=":minor_3_0" index="0" speed="18.00" length="9.11" shape="505.60,-10.71 505.06,-8.12 505.56,-6.28 507.12,-5.17 509.74,-4.80"/>
    </edge>
    <edge id=":minor_4" function="internal">
        <lane id=":minor_4_0" index="0" speed="18.00" length="19.54" shape="505.60,-10.71 502.82,-3.92 500.11,0.92 497.48,3.83 494.93,4.80"/>
    </edge>
    <edge id=":minor_5" function="internal">
        <lane id=":minor_5_0" index="0" speed="18.00" length="11.09" shape="494.93,-4.80 497.33,-5.24 499.40,-6.55 501.16,-8.74 502.60,-11.80"/>
    </edge>
    <edge id=":minor_6" function="internal">
        <lane id=":minor_6_0" index="0" speed="18.00" length="14.81" shape="494.93,-4.80 509.74,-4.80"/>
        <lane id=":minor_6_1" index="1" speed="18.00" length="14.81" shape="494.93,-1.60 509.74,-1.60"/>
    </edge>

    <edge id="east_in" from="east" to="minor" priority="-1">
        <lane id="east_in_0" index="0" speed="18.00" length="390.26" shape="900.00,8.00 509.74,8.00"/>
        <lane id="east_in_1" index="1" speed="18.00" length="390.26" shape="900.00,4.80 509.74,4.80"/>
        <lane id="east_in_2" index="2" speed="18.00" length="390.26" shape="900.00,1.60 509.74,1.60"/>
    </edge>
    <edge id="east_out" from="minor" to="east" priority="-1">
        <lane id="east_out_0" index="0" speed="18.00" length="390.26" shape="509.74,-4.80 900.00,-4.80"/>
        <lane id="east_out_1" index="1" speed="18.00" length="390.26" shape="509.74,-1.60 900.00,-1.60"/>
    </edge>
    <edge id="link_east" from="major" to="minor" priority="-1">
        <lane id="link_east_0" index="0" speed="18.00" length="484.53" shape="10.40,-4.80 494.93,-4.80"/>
        <lane id="link_east_1" index="1" speed="18.00" length="484.53" shape="10.40,-1.60 494.93,-1.60"/>
    </edge>
    <edge id="link_west" from="minor" to="major" priority="-1">
        <lane id="link_west_0" index="0" speed="18.00" length="484.53" shape="494.93,4.80 10.40,4.80"/>
        <lane id="link_west_1" index="1" speed="18.00" length="484.53" shape="494.93,1.60 10.40,1.60"/>
    </edge>
    <edge id="north_in" from="north" to="major" priority="-1">
        <lane id="north_in_0" index="0" speed="18.00" length="389.60" shape="-4.80,400.00 -4.80,10.40"/>
        <lane id="north_in_1" index="1" speed="18.00" length="389.60" shape="-1.60,400.00 -1.60,10.40"/>
    </edge>
    <edge id="north_out" from="major" to="north" priority="-1">
        <lane id="north_out_0" index="0" speed="18.00" length="389.60" shape="4.80,10.40 4.80,400.00"/>
        <lane id="north_out_1" index="1" speed="18.00" length="389.60" shape="1.60,10.40 1.60,400.00"/>
    </edge>
    <edge id="side_in" from="side" to="minor" priority="-1">
        <lane id="side_in_0" index="0" speed="18.00" length="388.20" shape="638.50,-375.45 505.60,-10.71"/>
    </edge>
    <edge id="side_out" from="minor" to="side" priority="-1">
        <lane id="side_out_0" index="0" speed="18.00" length="388.20" shape="502.60,-11.80 635.50,-376.55"/>
    </edge>
    <edge id="south_in" from="south" to="major" priority="-1">
        <lane id="south_in_0" index="0" speed="18.00" length="389.60" shape="4.80,-400.00 4.80,-10.40"/>
        <lane id="south_in_1" index="1" speed="18.00" length="389.60" shape="1.60,-400.00 1.60,-10.40"/>
    </edge>
    <edge id="south_out" from="major" to="south" priority="-1">
        <lane id="south_out_0" index="0" speed="18.00" length="389.60" shape="-4.80,-10.40 -4.80,-400.00"/>
        <lane id="south_out_1" index="1" speed="18.00" length="389.60" shape="-1.60,-10.40 -1.60,-400.00"/>
    </edge>
    <edge id="west_in" from="west" to="major" priority="-1">
        <lane id="west_in_0" index="0" speed="18.00" length="389.60" shape="-400.00,-4.80 -10.40,-4.80"/>
        <lane id="west_in_1" index="1" speed="18.00" length="389.60" shape="-400.00,-1.60 -10.40,-1.60"/>
    </edge>
    <edge id="west_out" from="major" to="west" priority="-1">
        <lane id="west_out_0" index="0" speed="18.00" length="389.60" shape="-10.40,4.80 -400.00,4.80"/>
        <lane id="west_out_1" index="1" speed="18.00" length="389.60" shape="-10.40,1.60 -400.00,1.60"/>
    </edge>

    <tlLogic id="major" type="static" programID="0" offset="0">
        <phase duration="16" state="GGrrrrGGrrrr"/>
        <phase duration="4"  state="yyrrrryyrrrr"/>
        <phase duration="14" state="rrGrrrrrGrrr"/>
        <phase duration="4"  state="rryrrrrryrrr"/>
        <phase duration="16" state="rrrGGrrrrGGr"/>
        <phase duration="4"  state="rrryyrrrryyr"/>
        <phase duration="14" state="rrrrrGrrrrrG"/>
        <phase duration="4"  state="rrrrryrrrrry"/>
    </tlLogic>
    <tlLogic id="minor" type="static" programID="0" offset="0">
        <phase duration="25" state="GGrrrGGG"/>
        <phase duration="4"  state="GGrrryyy"/>
        <phase duration="14" state="GGGrrrrr"/>
        <phase duration="4"  state="yyyrrrrr"/>
        <phase duration="25" state="rrrGGGrr"/>
        <phase duration="4"  state="rrryyGrr"/>
    </tlLogic>

    <junction id="east" type="dead_end" x="900.00" y="0.00" incLanes="east_out_0 east_out_1" intLanes="" shape="900.00,0.00 900.00,-6.40 900.00,0.00"/>
    <junction id="major" type="traffic_light" x="0.00" y="0.00" incLanes="north_in_0 north_in_1 link_west_0 link_west_1 south_in_0 south_in_1 west_in_0 west_in_1" intLanes=":major_0_0 :major_1_0 :major_12_0 :major_3_0 :major_4_0 :major_13_0 :major_6_0 :major_7_0 :major_14_0 :major_9_0 :major_10_0 :major_15_0" shape="-6.40,10.40 6.40,10.40 6.84,8.18 7.40,7.40 8.18,6.84 9.18,6.51 10.40,6.40 10.40,-6.40 8.18,-6.84 7.40,-7.40 6.84,-8.18 6.51,-9.18 6.40,-10.40 -6.40,-10.40 -6.84,-8.18 -7.40,-7.40 -8.18,-6.84 -9.18,-6.51 -10.40,-6.40 -10.40,6.40 -8.18,6.84 -7.40,7.40 -6.84,8.18 -6.51,9.18">
        <request index="0"  response="000000000000" foes="000000010000" cont="0"/>
        <request index="1"  response="100000000000" foes="111100010000" cont="0"/>
        <request index="2"  response="100010100000" foes="100010110000" cont="1"/>
        <request index="3"  response="000010000000" foes="000010000000" cont="0"/>
        <request index="4"  response="000010000111" foes="100010000111" cont="0"/>
        <request index="5"  response="010110000100" foes="010110000100" cont="1"/>
        <request index="6"  response="000000000000" foes="010000000000" cont="0"/>
        <request index="7"  response="000000100000" foes="010000111100" cont="0"/>
        <request index="8"  response="100000100010" foes="110000100010" cont="1"/>
        <request index="9"  response="000000000010" foes="000000000010" cont="0"/>
        <request index="10" response="000111000010" foes="000111100010" cont="0"/>
        <request index="11" response="000100010110" foes="000100010110" cont="1"/>
    </junction>
    <junction id="minor" type="traffic_light" x="500.00" y="0.00" incLanes="east_in_0 east_in_1 east_in_2 side_in_0 link_east_0 link_east_1" intLanes=":minor_0_0 :minor_0_1 :minor_8_0 :minor_3_0 :minor_4_0 :minor_5_0 :minor_6_0 :minor_6_1" shape="509.74,9.60 509.74,-6.40 507.67,-6.82 507.08,-7.34 506.79,-8.07 506.80,-9.01 507.11,-10.16 501.09,-12.35 499.45,-9.04 498.47,-7.89 497.39,-7.06 496.21,-6.57 494.93,-6.40 494.93,6.40 498.13,6.64 500.45,7.23 504.21,8.77 506.54,9.36">
        <request index="0" response="00000000" foes="00010000" cont="0"/>
        <request index="1" response="00000000" foes="00010000" cont="0"/>
        <request index="2" response="11100000" foes="11110000" cont="1"/>
        <request index="3" response="11000000" foes="11000000" cont="0"/>
        <request index="4" response="11000111" foes="11000111" cont="0"/>
        <request index="5" response="00000000" foes="00000100" cont="0"/>
        <request index="6" response="00000000" foes="00011100" cont="0"/>
        <request index="7" response="00000000" foes="00011100" cont="0"/>
    </junction>
    <junction id="north" type="dead_end" x="0.00" y="400.00" incLanes="north_out_0 north_out_1" intLanes="" shape="0.00,400.00 6.40,400.00 0.00,400.00"/>
    <junction id="side" type="dead_end" x="637.00" y="-376.00" incLanes="side_out_0" intLanes="" shape="637.00,-376.00 633.99,-377.10 637.00,-376.00"/>
    <junction id="south" type="dead_end" x="0.00" y="-400.00" incLanes="south_out_0 south_out_1" intLanes="" shape="0.00,-400.00 -6.40,-400.00 0.00,-400.00"/>
    <junction id="west" type="dead_end" x="-400.00" y="0.00" incLanes="west_out_0 west_out_1" intLanes="" shape="-400.00,0.00 -400.00,6.40 -400.00,0.00"/>

    <junction id=":major_12_0" type="internal" x="2.04" y="1.02" incLanes=":major_2_0 south_in_0" intLanes=":major_4_0 :major_5_0 :major_6_0 :major_7_0 :major_10_0 :major_11_0"/>
    <junction id=":major_13_0" type="internal" x="1.02" y="-2.04" incLanes=":major_5_0 west_in_0" intLanes=":major_1_0 :major_2_0 :major_7_0 :major_8_0 :major_9_0 :major_10_0"/>
    <junction id=":major_14_0" type="internal" x="-2.04" y="-1.02" incLanes=":major_8_0 north_in_0" intLanes=":major_0_0 :major_1_0 :major_4_0 :major_5_0 :major_10_0 :major_11_0"/>
    <junction id=":major_15_0" type="internal" x="-1.02" y="2.04" incLanes=":major_11_0 link_west_0" intLanes=":major_1_0 :major_2_0 :major_3_0 :major_4_0 :major_7_0 :major_8_0"/>
    <junction id=":minor_8_0" type="internal" x="505.52" y="0.89" incLanes=":minor_2_0 link_east_0 link_east_1" intLanes=":minor_4_0 :minor_5_0 :minor_6_0 :minor_6_1"/>

    <connection from="east_in" to="link_west" fromLane="0" toLane="0" via=":minor_0_0" tl="minor" linkIndex="0" dir="s" state="O"/>
    <connection from="east_in" to="link_west" fromLane="1" toLane="1" via=":minor_0_1" tl="minor" linkIndex="1" dir="s" state="O"/>
    <connection from="east_in" to="side_out" fromLane="2" toLane="0" via=":minor_2_0" tl="minor" linkIndex="2" dir="l" state="o"/>
    <connection from="link_east" to="side_out" fromLane="0" toLane="0" via=":minor_5_0" tl="minor" linkIndex="5" dir="r" state="O"/>
    <connection from="link_east" to="east_out" fromLane="0" toLane="0" via=":minor_6_0" tl="minor" linkIndex="6" dir="s" state="O"/>
    <connection from="link_east" to="east_out" fromLane="1" toLane="1" via=":minor_6_1" tl="minor" linkIndex="7" dir="s" state="O"/>
    <connection from="link_west" to="north_out" fromLane="0" toLane="0" via=":major_3_0" tl="major" linkIndex="3" dir="r" state="o"/>
    <connection from="link_west" to="west_out" fromLane="0" toLane="0" via=":major_4_0" tl="major" linkIndex="4" dir="s" state="o"/>
    <connection from="link_west" to="south_out" fromLane="1" toLane="1" via=":major_5_0" tl="major" linkIndex="5" dir="l" state="o"/>
    <connection from="north_in" to="west_out" fromLane="0" toLane="0" via=":major_0_0" tl="major" linkIndex="0" dir="r" state="O"/>
    <connection from="north_in" to="south_out" fromLane="0" toLane="0" via=":major_1_0" tl="major" linkIndex="1" dir="s" state="O"/>
    <connection from="north_in" to="link_east" fromLane="1" toLane="1" via=":major_2_0" tl="major" linkIndex="2" dir="l" state="o"/>
    <connection from="side_in" to="east_out" fromLane="0" toLane="0" via=":minor_3_0" tl="minor" linkIndex="3" dir="r" state="o"/>
    <connection from="side_in" to="link_west" fromLane="0" toLane="0" via=":minor_4_0" tl="minor" linkIndex="4" dir="l" state="o"/>
    <connection from="south_in" to="link_east" fromLane="0" toLane="0" via=":major_6_0" tl="major" linkIndex="6" dir="r" state="O"/>
    <connection from="south_in" to="north_out" fromLane="0" toLane="0" via=":major_7_0" tl="major" linkIndex="7" dir="s" state="O"/>
    <connection from="south_in" to="west_out" fromLane="1" toLane="1" via=":major_8_0" tl="major" linkIndex="8" dir="l" state="o"/>
    <connection from="west_in" to="south_out" fromLane="0" toLane="0" via=":major_9_0" tl="major" linkIndex="9" dir="r" state="o"/>
    <connection from="west_in" to="link_east" fromLane="0" toLane="0" via=":major_10_0" tl="major" linkIndex="10" dir="s" state="o"/>
    <connection from="west_in" to="north_out" fromLane="1" toLane="1" via=":major_11_0" tl="major" linkIndex="11" dir="l" state="o"/>

    <connection from=":major_0" to="west_out" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":major_1" to="south_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":major_2" to="link_east" fromLane="0" toLane="1" via=":major_12_0" dir="l" state="m"/>
    <connection from=":major_12" to="link_east" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":major_3" to="north_out" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":major_4" to="west_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":major_5" to="south_out" fromLane="0" toLane="1" via=":major_13_0" dir="l" state="m"/>
    <connection from=":major_13" to="south_out" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":major_6" to="link_east" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":major_7" to="north_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":major_8" to="west_out" fromLane="0" toLane="1" via=":major_14_0" dir="l" state="m"/>
    <connection from=":major_14" to="west_out" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":major_9" to="south_out" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":major_10" to="link_east" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":major_11" to="north_out" fromLane="0" toLane="1" via=":major_15_0" dir="l" state="m"/>
    <connection from=":major_15" to="north_out" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":minor_0" to="link_west" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":minor_0" to="link_west" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":minor_2" to="side_out" fromLane="0" toLane="0" via=":minor_8_0" dir="l" state="m"/>
    <connection from=":minor_8" to="side_out" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":minor_3" to="east_out" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":minor_4" to="link_west" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":minor_5" to="side_out" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":minor_6" to="east_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":minor_6" to="east_out" fromLane="1" toLane="1" dir="s" state="M"/>

</net>
