{% macro fill(colour) %}<a:solidFill><a:srgbClr val="{{ colour[1:] | upper }}"/></a:solidFill>{% endmacro %}
{% macro heading(text, size, bold=0) %}
<c:title>
  <c:tx><c:rich><a:bodyPr/><a:p><a:r><a:rPr lang="en-GB" sz="{{ size }}" b="{{ bold }}"/><a:t>{{ text }}</a:t></a:r></a:p></c:rich></c:tx>
  <c:overlay val="0"/>
</c:title>
{% endmacro %}
{# The rows are those of the workbook: a header, and then a cost with the outcome of each series, if it has one. #}
{% macro series(column) %}
<c:ser>
  <c:idx val="{{ column - 1 }}"/><c:order val="{{ column - 1 }}"/>
  <c:tx><c:strRef>
    <c:f>{{ sheet }}!${{ "ABC"[column] }}$1</c:f>
    <c:strCache><c:ptCount val="1"/><c:pt idx="0"><c:v>{{ rows[0][column] }}</c:v></c:pt></c:strCache>
  </c:strRef></c:tx>
  {{ caller() }}
  {% for tag, own in [("xVal", 0), ("yVal", column)] %}
  <c:{{ tag }}><c:numRef>
    <c:f>{{ sheet }}!${{ "ABC"[own] }}$2:${{ "ABC"[own] }}${{ rows | length }}</c:f>
    <c:numCache>
      <c:formatCode>General</c:formatCode><c:ptCount val="{{ rows[1:] | length }}"/>
      {% for row in rows[1:] %}
      {% if row[own] is not none %}<c:pt idx="{{ loop.index0 }}"><c:v>{{ row[own] }}</c:v></c:pt>{% endif %}
      {% endfor %}
    </c:numCache>
  </c:numRef></c:{{ tag }}>
  {% endfor %}
  <c:smooth val="0"/>
</c:ser>
{% endmacro %}
{% macro axis(id, crosses, side, text) %}
<c:valAx>
  <c:axId val="{{ id }}"/>
  <c:scaling><c:orientation val="minMax"/><c:min val="0"/></c:scaling>
  <c:delete val="0"/><c:axPos val="{{ side }}"/>
  <c:majorGridlines><c:spPr><a:ln w="6350">{{ fill(theme.GRID) }}</a:ln></c:spPr></c:majorGridlines>
  {{ heading(text, 800) }}
  <c:numFmt formatCode="General" sourceLinked="0"/>
  <c:majorTickMark val="out"/><c:minorTickMark val="none"/><c:tickLblPos val="nextTo"/>
  <c:spPr><a:ln w="6350">{{ fill(theme.MUTED) }}</a:ln></c:spPr>
  <c:crossAx val="{{ crosses }}"/><c:crosses val="min"/><c:crossBetween val="midCat"/>
</c:valAx>
{% endmacro %}
<c:chartSpace xmlns:c="http://schemas.openxmlformats.org/drawingml/2006/chart"
  xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"
  xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">
<c:roundedCorners val="0"/>
<c:chart>
  {{ heading(title, 900, 1) }}
  <c:autoTitleDeleted val="0"/>
  <c:plotArea>
    <c:layout/>
    <c:scatterChart>
      <c:scatterStyle val="lineMarker"/><c:varyColors val="0"/>
      {% call series(1) %}
      <c:spPr><a:ln w="22225">{{ fill(theme.BLUE) }}</a:ln></c:spPr>
      <c:marker><c:symbol val="none"/></c:marker>
      {% endcall %}
      {% call series(2) %}
      <c:spPr>{{ fill(theme.ORANGE) }}<a:ln><a:noFill/></a:ln></c:spPr>
      <c:marker><c:symbol val="circle"/><c:size val="8"/><c:spPr>{{ fill(theme.ORANGE) }}</c:spPr></c:marker>
      {% endcall %}
      <c:axId val="1"/><c:axId val="2"/>
    </c:scatterChart>
    {{ axis(1, 2, "b", across) }}
    {{ axis(2, 1, "l", up) }}
  </c:plotArea>
  <c:legend><c:legendPos val="r"/><c:overlay val="0"/></c:legend>
  <c:plotVisOnly val="1"/><c:dispBlanksAs val="gap"/>
</c:chart>
<c:spPr><a:noFill/><a:ln><a:noFill/></a:ln></c:spPr>
<c:txPr><a:bodyPr/><a:p><a:pPr><a:defRPr sz="800">{{ fill(theme.INK) }}<a:latin typeface="Arial"/></a:defRPr></a:pPr></a:p></c:txPr>
<c:externalData r:id="rId1"><c:autoUpdate val="0"/></c:externalData>
</c:chartSpace>
