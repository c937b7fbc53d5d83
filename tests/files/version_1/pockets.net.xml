<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="0.00,0.00,120.00,120.00" origBoundary="0.00,0.00,120.00,120.00" projParameter="!"/>

    <edge id=":A0_0" function="internal">
        <lane id=":A0_0_0" index="0" speed="6.12" length="7.86" shape="56.80,67.30 56.45,65.51 55.40,64.22 53.65,63.46 51.20,63.20"/>
    </edge>
    <edge id=":A0_1" function="internal">
        <lane id=":A0_1_0" index="0" speed="13.89" length="16.10" shape="56.80,67.30 56.80,51.20"/>
    </edge>
    <edge id=":A0_2" function="internal">
        <lane id=":A0_2_0" index="0" speed="8.36" length="4.86" shape="60.00,67.30 60.55,62.71 60.65,62.50"/>
    </edge>
    <edge id=":A0_3" function="internal">
        <lane id=":A0_3_0" index="0" speed="3.78" length="1.33" shape="60.00,67.30 61.13,66.61"/>
    </edge>
    <edge id=":A0_16" function="internal">
        <lane id=":A0_16_0" index="0" speed="8.36" length="10.73" shape="60.65,62.50 62.20,59.42 64.95,57.46 68.80,56.80"/>
    </edge>
    <edge id=":A0_17" function="internal">
        <lane id=":A0_17_0" index="0" speed="3.78" length="3.84" shape="61.13,66.61 61.36,66.47 62.35,66.45 62.96,67.22 63.20,68.80"/>
    </edge>
    <edge id=":A0_4" function="internal">
        <lane id=":A0_4_0" index="0" speed="6.12" length="7.86" shape="67.30,63.20 65.51,63.55 64.22,64.60 63.46,66.35 63.20,68.80"/>
    </edge>
    <edge id=":A0_5" function="internal">
        <lane id=":A0_5_0" index="0" speed="13.89" length="16.10" shape="67.30,63.20 51.20,63.20"/>
    </edge>
    <edge id=":A0_6" function="internal">
        <lane id=":A0_6_0" index="0" speed="8.36" length="4.86" shape="67.30,60.00 62.71,59.45 62.50,59.35"/>
    </edge>
    <edge id=":A0_7" function="internal">
        <lane id=":A0_7_0" index="0" speed="3.78" length="1.33" shape="67.30,60.00 66.61,58.87"/>
    </edge>
    <edge id=":A0_18" function="internal">
        <lane id=":A0_18_0" index="0" speed="8.36" length="10.73" shape="62.50,59.35 59.42,57.80 57.46,55.05 56.80,51.20"/>
    </edge>
    <edge id=":A0_19" function="internal">
        <lane id=":A0_19_0" index="0" speed="3.78" length="3.84" shape="66.61,58.87 66.47,58.64 66.45,57.65 67.22,57.04 68.80,56.80"/>
    </edge>
    <edge id=":A0_8" function="internal">
        <lane id=":A0_8_0" index="0" speed="6.12" length="7.86" shape="63.20,52.70 63.55,54.49 64.60,55.77 66.35,56.54 68.80,56.80"/>
    </edge>
    <edge id=":A0_9" function="internal">
        <lane id=":A0_9_0" index="0" speed="13.89" length="16.10" shape="63.20,52.70 63.20,68.80"/>
    </edge>
    <edge id=":A0_10" function="internal">
        <lane id=":A0_10_0" index="0" speed="8.36" length="4.86" shape="60.00,52.70 59.45,57.29 59.35,57.50"/>
    </edge>
    <edge id=":A0_11" function="internal">
        <lane id=":A0_11_0" index="0" speed="3.78" length="1.33" shape="60.00,52.70 58.87,53.39"/>
    </edge>
    <edge id=":A0_20" function="internal">
        <lane id=":A0_20_0" index="0" speed="8.36" length="10.73" shape="59.35,57.50 57.80,60.58 55.05,62.54 51.20,63.20"/>
    </edge>
    <edge id=":A0_21" function="internal">
        <lane id=":A0_21_0" index="0" speed="3.78" length="3.84" shape="58.87,53.39 58.64,53.52 57.65,53.55 57.04,52.77 56.80,51.20"/>
    </edge>
    <edge id=":A0_12" function="internal">
        <lane id=":A0_12_0" index="0" speed="6.12" length="7.86" shape="52.70,56.80 54.49,56.45 55.77,55.40 56.54,53.65 56.80,51.20"/>
    </edge>
    <edge id=":A0_13" function="internal">
        <lane id=":A0_13_0" index="0" speed="13.89" length="16.10" shape="52.70,56.80 68.80,56.80"/>
    </edge>
    <edge id=":A0_14" function="internal">
        <lane id=":A0_14_0" index="0" speed="8.36" length="4.86" shape="52.70,60.00 57.29,60.55 57.50,60.65"/>
    </edge>
    <edge id=":A0_15" function="internal">
        <lane id=":A0_15_0" index="0" speed="3.78" length="1.33" shape="52.70,60.00 53.39,61.13"/>
    </edge>
    <edge id=":A0_22" function="internal">
        <lane id=":A0_22_0" index="0" speed="8.36" length="10.73" shape="57.50,60.65 60.58,62.20 62.54,64.95 63.20,68.80"/>
    </edge>
    <edge id=":A0_23" function="internal">
        <lane id=":A0_23_0" index="0" speed="3.78" length="3.84" shape="53.39,61.13 53.52,61.36 53.55,62.35 52.77,62.96 51.20,63.20"/>
    </edge>
    <edge id=":bottom0_0" function="internal">
        <lane id=":bottom0_0_0" index="0" speed="4.72" length="9.35" shape="56.80,0.00 58.40,-2.40 60.00,-3.20 61.60,-2.40 63.20,0.00"/>
    </edge>
    <edge id=":bottom0A0.50.00_0" function="internal">
        <lane id=":bottom0A0.50.00_0_0" index="0" speed="13.89" length="6.98" shape="63.20,46.00 63.20,52.50"/>
        <lane id=":bottom0A0.50.00_0_1" index="1" speed="13.89" length="6.98" shape="63.20,46.00 62.70,48.03 61.60,49.25 60.50,50.47 60.00,52.50"/>
    </edge>
    <edge id=":left0_0" function="internal">
        <lane id=":left0_0_0" index="0" speed="4.72" length="9.35" shape="0.00,63.20 -2.40,61.60 -3.20,60.00 -2.40,58.40 0.00,56.80"/>
    </edge>
    <edge id=":left0A0.50.00_0" function="internal">
        <lane id=":left0A0.50.00_0_0" index="0" speed="13.89" length="6.98" shape="46.00,56.80 52.50,56.80"/>
        <lane id=":left0A0.50.00_0_1" index="1" speed="13.89" length="6.98" shape="46.00,56.80 48.03,57.30 49.25,58.40 50.47,59.50 52.50,60.00"/>
    </edge>
    <edge id=":right0_0" function="internal">
        <lane id=":right0_0_0" index="0" speed="4.72" length="9.35" shape="120.00,56.80 122.40,58.40 123.20,60.00 122.40,61.60 120.00,63.20"/>
    </edge>
    <edge id=":right0A0.50.00_0" function="internal">
        <lane id=":right0A0.50.00_0_0" index="0" speed="13.89" length="6.98" shape="74.00,63.20 67.50,63.20"/>
        <lane id=":right0A0.50.00_0_1" index="1" speed="13.89" length="6.98" shape="74.00,63.20 71.97,62.70 70.75,61.60 69.53,60.50 67.50,60.00"/>
    </edge>
    <edge id=":top0_0" function="internal">
        <lane id=":top0_0_0" index="0" speed="4.72" length="9.35" shape="63.20,120.00 61.60,122.40 60.00,123.20 58.40,122.40 56.80,120.00"/>
    </edge>
    <edge id=":top0A0.50.00_0" function="internal">
        <lane id=":top0A0.50.00_0_0" index="0" speed="13.89" length="6.98" shape="56.80,74.00 56.80,67.50"/>
        <lane id=":top0A0.50.00_0_1" index="1" speed="13.89" length="6.98" shape="56.80,74.00 57.30,71.97 58.40,70.75 59.50,69.53 60.00,67.50"/>
    </edge>

    <edge id="A0bottom0" from="A0" to="bottom0" priority="-1" shape="58.40,60.00 58.40,0.00">
        <lane id="A0bottom0_0" index="0" speed="13.89" length="51.20" shape="56.80,51.20 56.80,0.00"/>
    </edge>
    <edge id="A0left0" from="A0" to="left0" priority="-1" shape="60.00,61.60 0.00,61.60">
        <lane id="A0left0_0" index="0" speed="13.89" length="51.20" shape="51.20,63.20 0.00,63.20"/>
    </edge>
    <edge id="A0right0" from="A0" to="right0" priority="-1" shape="60.00,58.40 120.00,58.40">
        <lane id="A0right0_0" index="0" speed="13.89" length="51.20" shape="68.80,56.80 120.00,56.80"/>
    </edge>
    <edge id="A0top0" from="A0" to="top0" priority="-1" shape="61.60,60.00 61.60,120.00">
        <lane id="A0top0_0" index="0" speed="13.89" length="51.20" shape="63.20,68.80 63.20,120.00"/>
    </edge>
    <edge id="bottom0A0" from="bottom0" to="bottom0A0.50.00" priority="-1" shape="61.60,0.00 61.60,50.00">
        <lane id="bottom0A0_0" index="0" speed="13.89" length="46.00" shape="63.20,0.00 63.20,46.00"/>
    </edge>
    <edge id="bottom0A0.50.00" from="bottom0A0.50.00" to="A0" priority="-1" shape="58.40,50.00 58.40,60.00">
        <lane id="bottom0A0.50.00_0" index="0" speed="13.89" length="0.20" shape="63.20,52.50 63.20,52.70"/>
        <lane id="bottom0A0.50.00_1" index="1" speed="13.89" length="0.20" shape="60.00,52.50 60.00,52.70"/>
    </edge>
    <edge id="left0A0" from="left0" to="left0A0.50.00" priority="-1" shape="0.00,58.40 50.00,58.40">
        <lane id="left0A0_0" index="0" speed="13.89" length="46.00" shape="0.00,56.80 46.00,56.80"/>
    </edge>
    <edge id="left0A0.50.00" from="left0A0.50.00" to="A0" priority="-1" shape="50.00,61.60 60.00,61.60">
        <lane id="left0A0.50.00_0" index="0" speed="13.89" length="0.20" shape="52.50,56.80 52.70,56.80"/>
        <lane id="left0A0.50.00_1" index="1" speed="13.89" length="0.20" shape="52.50,60.00 52.70,60.00"/>
    </edge>
    <edge id="right0A0" from="right0" to="right0A0.50.00" priority="-1" shape="120.00,61.60 70.00,61.60">
        <lane id="right0A0_0" index="0" speed="13.89" length="46.00" shape="120.00,63.20 74.00,63.20"/>
    </edge>
    <edge id="right0A0.50.00" from="right0A0.50.00" to="A0" priority="-1" shape="70.00,58.40 60.00,58.40">
        <lane id="right0A0.50.00_0" index="0" speed="13.89" length="0.20" shape="67.50,63.20 67.30,63.20"/>
        <lane id="right0A0.50.00_1" index="1" speed="13.89" length="0.20" shape="67.50,60.00 67.30,60.00"/>
    </edge>
    <edge id="top0A0" from="top0" to="top0A0.50.00" priority="-1" shape="58.40,120.00 58.40,70.00">
        <lane id="top0A0_0" index="0" speed="13.89" length="46.00" shape="56.80,120.00 56.80,74.00"/>
    </edge>
    <edge id="top0A0.50.00" from="top0A0.50.00" to="A0" priority="-1" shape="61.60,70.00 61.60,60.00">
        <lane id="top0A0.50.00_0" index="0" speed="13.89" length="0.20" shape="56.80,67.50 56.80,67.30"/>
        <lane id="top0A0.50.00_1" index="1" speed="13.89" length="0.20" shape="60.00,67.50 60.00,67.30"/>
    </edge>

    <tlLogic id="A0" type="static" programID="0" offset="0">
        <phase duration="33" state="GGggrrrrGGggrrrr"/>
        <phase duration="3"  state="yyggrrrryyggrrrr"/>
        <phase duration="6"  state="rrGGrrrrrrGGrrrr"/>
        <phase duration="3"  state="rryyrrrrrryyrrrr"/>
        <phase duration="33" state="rrrrGGggrrrrGGgg"/>
        <phase duration="3"  state="rrrryyggrrrryygg"/>
        <phase duration="6"  state="rrrrrrGGrrrrrrGG"/>
        <phase duration="3"  state="rrrrrryyrrrrrryy"/>
    </tlLogic>

    <junction id="A0" type="traffic_light" x="60.00" y="60.00" incLanes="top0A0.50.00_0 top0A0.50.00_1 right0A0.50.00_0 right0A0.50.00_1 bottom0A0.50.00_0 bottom0A0.50.00_1 left0A0.50.00_0 left0A0.50.00_1" intLanes=":A0_0_0 :A0_1_0 :A0_16_0 :A0_17_0 :A0_4_0 :A0_5_0 :A0_18_0 :A0_19_0 :A0_8_0 :A0_9_0 :A0_20_0 :A0_21_0 :A0_12_0 :A0_13_0 :A0_22_0 :A0_23_0" shape="55.20,68.80 64.80,68.80 65.24,66.58 65.80,65.80 66.58,65.24 67.58,64.91 68.80,64.80 68.80,55.20 66.58,54.76 65.80,54.20 65.24,53.42 64.91,52.42 64.80,51.20 55.20,51.20 54.76,53.42 54.20,54.20 53.42,54.76 52.42,55.09 51.20,55.20 51.20,64.80 53.42,65.24 54.20,65.80 54.76,66.58 55.09,67.58">
        <request index="0"  response="0000000000000000" foes="1000010000100000" cont="0"/>
        <request index="1"  response="0100000001000000" foes="0111110001100000" cont="0"/>
        <request index="2"  response="0100001101000000" foes="0110001111100000" cont="1"/>
        <request index="3"  response="0100001000010000" foes="0100001000010000" cont="1"/>
        <request index="4"  response="0000001000000000" foes="0100001000001000" cont="0"/>
        <request index="5"  response="0000011000000111" foes="1100011000000111" cont="0"/>
        <request index="6"  response="0011011000000110" foes="0011111000000110" cont="1"/>
        <request index="7"  response="0010000100000100" foes="0010000100000100" cont="1"/>
        <request index="8"  response="0000000000000000" foes="0010000010000100" cont="0"/>
        <request index="9"  response="0100000001000000" foes="0110000001111100" cont="0"/>
        <request index="10" response="0100000001000011" foes="1110000001100011" cont="1"/>
        <request index="11" response="0001000001000010" foes="0001000001000010" cont="1"/>
        <request index="12" response="0000000000000010" foes="0000100001000010" cont="0"/>
        <request index="13" response="0000011100000110" foes="0000011111000110" cont="0"/>
        <request index="14" response="0000011000110110" foes="0000011000111110" cont="1"/>
        <request index="15" response="0000010000100001" foes="0000010000100001" cont="1"/>
    </junction>
    <junction id="bottom0" type="priority" x="60.00" y="0.00" incLanes="A0bottom0_0" intLanes=":bottom0_0_0" shape="61.60,0.00 55.20,0.00 58.40,0.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="bottom0A0.50.00" type="priority" x="60.00" y="50.00" incLanes="bottom0A0_0" intLanes=":bottom0A0.50.00_0_0 :bottom0A0.50.00_0_1" shape="58.40,54.00 64.80,54.00 64.80,46.00 61.60,46.00 60.77,49.03 59.23,50.97 58.64,52.21">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="left0" type="priority" x="0.00" y="60.00" incLanes="A0left0_0" intLanes=":left0_0_0" shape="0.00,58.40 0.00,64.80 0.00,61.60" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="left0A0.50.00" type="priority" x="50.00" y="60.00" incLanes="left0A0_0" intLanes=":left0A0.50.00_0_0 :left0A0.50.00_0_1" shape="54.00,61.60 54.00,55.20 46.00,55.20 46.00,58.40 49.03,59.23 50.97,60.77 52.21,61.36">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="right0" type="priority" x="120.00" y="60.00" incLanes="A0right0_0" intLanes=":right0_0_0" shape="120.00,61.60 120.00,55.20 120.00,58.40" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="right0A0.50.00" type="priority" x="70.00" y="60.00" incLanes="right0A0_0" intLanes=":right0A0.50.00_0_0 :right0A0.50.00_0_1" shape="74.00,64.80 74.00,61.60 70.97,60.77 69.03,59.23 67.79,58.64 66.00,58.40 66.00,64.80">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="top0" type="priority" x="60.00" y="120.00" incLanes="A0top0_0" intLanes=":top0_0_0" shape="58.40,120.00 64.80,120.00 61.60,120.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="top0A0.50.00" type="priority" x="60.00" y="70.00" incLanes="top0A0_0" intLanes=":top0A0.50.00_0_0 :top0A0.50.00_0_1" shape="55.20,74.00 58.40,74.00 59.23,70.97 60.77,69.03 61.36,67.79 61.60,66.00 55.20,66.00">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>

    <junction id=":A0_16_0" type="internal" x="60.65" y="62.50" incLanes=":A0_2_0 bottom0A0.50.00_0" intLanes=":A0_5_0 :A0_6_0 :A0_7_0 :A0_8_0 :A0_9_0 :A0_13_0 :A0_14_0"/>
    <junction id=":A0_17_0" type="internal" x="61.13" y="66.61" incLanes=":A0_3_0 bottom0A0.50.00_0 left0A0.50.00_1 right0A0.50.00_0" intLanes=":A0_4_0 :A0_9_0 :A0_14_0"/>
    <junction id=":A0_18_0" type="internal" x="62.50" y="59.35" incLanes=":A0_6_0 left0A0.50.00_0" intLanes=":A0_1_0 :A0_2_0 :A0_9_0 :A0_10_0 :A0_11_0 :A0_12_0 :A0_13_0"/>
    <junction id=":A0_19_0" type="internal" x="66.61" y="58.87" incLanes=":A0_7_0 bottom0A0.50.00_0 left0A0.50.00_0 top0A0.50.00_1" intLanes=":A0_2_0 :A0_8_0 :A0_13_0"/>
    <junction id=":A0_20_0" type="internal" x="59.35" y="57.50" incLanes=":A0_10_0 top0A0.50.00_0" intLanes=":A0_0_0 :A0_1_0 :A0_5_0 :A0_6_0 :A0_13_0 :A0_14_0 :A0_15_0"/>
    <junction id=":A0_21_0" type="internal" x="58.87" y="53.39" incLanes=":A0_11_0 left0A0.50.00_0 right0A0.50.00_1 top0A0.50.00_0" intLanes=":A0_1_0 :A0_6_0 :A0_12_0"/>
    <junction id=":A0_22_0" type="internal" x="57.50" y="60.65" incLanes=":A0_14_0 right0A0.50.00_0" intLanes=":A0_1_0 :A0_2_0 :A0_3_0 :A0_4_0 :A0_5_0 :A0_9_0 :A0_10_0"/>
    <junction id=":A0_23_0" type="internal" x="53.39" y="61.13" incLanes=":A0_15_0 bottom0A0.50.00_1 right0A0.50.00_0 top0A0.50.00_0" intLanes=":A0_0_0 :A0_5_0 :A0_10_0"/>

    <connection from="A0bottom0" to="bottom0A0" fromLane="0" toLane="0" via=":bottom0_0_0" dir="t" state="M"/>
    <connection from="A0left0" to="left0A0" fromLane="0" toLane="0" via=":left0_0_0" dir="t" state="M"/>
    <connection from="A0right0" to="right0A0" fromLane="0" toLane="0" via=":right0_0_0" dir="t" state="M"/>
    <connection from="A0top0" to="top0A0" fromLane="0" toLane="0" via=":top0_0_0" dir="t" state="M"/>
    <connection from="bottom0A0" to="bottom0A0.50.00" fromLane="0" toLane="0" via=":bottom0A0.50.00_0_0" dir="s" state="M"/>
    <connection from="bottom0A0" to="bottom0A0.50.00" fromLane="0" toLane="1" via=":bottom0A0.50.00_0_1" dir="s" state="M"/>
    <connection from="bottom0A0.50.00" to="A0right0" fromLane="0" toLane="0" via=":A0_8_0" tl="A0" linkIndex="8" dir="r" state="O"/>
    <connection from="bottom0A0.50.00" to="A0top0" fromLane="0" toLane="0" via=":A0_9_0" tl="A0" linkIndex="9" dir="s" state="O"/>
    <connection from="bottom0A0.50.00" to="A0left0" fromLane="1" toLane="0" via=":A0_10_0" tl="A0" linkIndex="10" dir="l" state="o"/>
    <connection from="bottom0A0.50.00" to="A0bottom0" fromLane="1" toLane="0" via=":A0_11_0" tl="A0" linkIndex="11" dir="t" state="o"/>
    <connection from="left0A0" to="left0A0.50.00" fromLane="0" toLane="0" via=":left0A0.50.00_0_0" dir="s" state="M"/>
    <connection from="left0A0" to="left0A0.50.00" fromLane="0" toLane="1" via=":left0A0.50.00_0_1" dir="s" state="M"/>
    <connection from="left0A0.50.00" to="A0bottom0" fromLane="0" toLane="0" via=":A0_12_0" tl="A0" linkIndex="12" dir="r" state="o"/>
    <connection from="left0A0.50.00" to="A0right0" fromLane="0" toLane="0" via=":A0_13_0" tl="A0" linkIndex="13" dir="s" state="o"/>
    <connection from="left0A0.50.00" to="A0top0" fromLane="1" toLane="0" via=":A0_14_0" tl="A0" linkIndex="14" dir="l" state="o"/>
    <connection from="left0A0.50.00" to="A0left0" fromLane="1" toLane="0" via=":A0_15_0" tl="A0" linkIndex="15" dir="t" state="o"/>
    <connection from="right0A0" to="right0A0.50.00" fromLane="0" toLane="0" via=":right0A0.50.00_0_0" dir="s" state="M"/>
    <connection from="right0A0" to="right0A0.50.00" fromLane="0" toLane="1" via=":right0A0.50.00_0_1" dir="s" state="M"/>
    <connection from="right0A0.50.00" to="A0top0" fromLane="0" toLane="0" via=":A0_4_0" tl="A0" linkIndex="4" dir="r" state="o"/>
    <connection from="right0A0.50.00" to="A0left0" fromLane="0" toLane="0" via=":A0_5_0" tl="A0" linkIndex="5" dir="s" state="o"/>
    <connection from="right0A0.50.00" to="A0bottom0" fromLane="1" toLane="0" via=":A0_6_0" tl="A0" linkIndex="6" dir="l" state="o"/>
    <connection from="right0A0.50.00" to="A0right0" fromLane="1" toLane="0" via=":A0_7_0" tl="A0" linkIndex="7" dir="t" state="o"/>
    <connection from="top0A0" to="top0A0.50.00" fromLane="0" toLane="0" via=":top0A0.50.00_0_0" dir="s" state="M"/>
    <connection from="top0A0" to="top0A0.50.00" fromLane="0" toLane="1" via=":top0A0.50.00_0_1" dir="s" state="M"/>
    <connection from="top0A0.50.00" to="A0left0" fromLane="0" toLane="0" via=":A0_0_0" tl="A0" linkIndex="0" dir="r" state="O"/>
    <connection from="top0A0.50.00" to="A0bottom0" fromLane="0" toLane="0" via=":A0_1_0" tl="A0" linkIndex="1" dir="s" state="O"/>
    <connection from="top0A0.50.00" to="A0right0" fromLane="1" toLane="0" via=":A0_2_0" tl="A0" linkIndex="2" dir="l" state="o"/>
    <connection from="top0A0.50.00" to="A0top0" fromLane="1" toLane="0" via=":A0_3_0" tl="A0" linkIndex="3" dir="t" state="o"/>

    <connection from=":A0_0" to="A0left0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A0_1" to="A0bottom0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A0_2" to="A0right0" fromLane="0" toLane="0" via=":A0_16_0" dir="l" state="m"/>
    <connection from=":A0_16" to="A0right0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A0_3" to="A0top0" fromLane="0" toLane="0" via=":A0_17_0" dir="t" state="m"/>
    <connection from=":A0_17" to="A0top0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":A0_4" to="A0top0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A0_5" to="A0left0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A0_6" to="A0bottom0" fromLane="0" toLane="0" via=":A0_18_0" dir="l" state="m"/>
    <connection from=":A0_18" to="A0bottom0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A0_7" to="A0right0" fromLane="0" toLane="0" via=":A0_19_0" dir="t" state="m"/>
    <connection from=":A0_19" to="A0right0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":A0_8" to="A0right0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A0_9" to="A0top0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A0_10" to="A0left0" fromLane="0" toLane="0" via=":A0_20_0" dir="l" state="m"/>
    <connection from=":A0_20" to="A0left0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A0_11" to="A0bottom0" fromLane="0" toLane="0" via=":A0_21_0" dir="t" state="m"/>
    <connection from=":A0_21" to="A0bottom0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":A0_12" to="A0bottom0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A0_13" to="A0right0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A0_14" to="A0top0" fromLane="0" toLane="0" via=":A0_22_0" dir="l" state="m"/>
    <connection from=":A0_22" to="A0top0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A0_15" to="A0left0" fromLane="0" toLane="0" via=":A0_23_0" dir="t" state="m"/>
    <connection from=":A0_23" to="A0left0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":bottom0_0" to="bottom0A0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":bottom0A0.50.00_0" to="bottom0A0.50.00" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":bottom0A0.50.00_0" to="bottom0A0.50.00" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":left0_0" to="left0A0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":left0A0.50.00_0" to="left0A0.50.00" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":left0A0.50.00_0" to="left0A0.50.00" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":right0_0" to="right0A0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":right0A0.50.00_0" to="right0A0.50.00" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":right0A0.50.00_0" to="right0A0.50.00" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":top0_0" to="top0A0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":top0A0.50.00_0" to="top0A0.50.00" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":top0A0.50.00_0" to="top0A0.50.00" fromLane="1" toLane="1" dir="s" state="M"/>

</net>
