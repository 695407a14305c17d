<domain><model/></domain> ### JSDAI ignores the domain
<result><s:type ent="box+painted" exact="yes"/></result> ### only if it was compiled
<result><s:type ent="box+painted"/><s:fwd attr="holders"/><s:val attr="tags"><neq>a</neq></s:val></result>
<result><s:inv ent="box" attr="contents" aggr="2"/></result> ### ignores a position in aggr
<result><s:inv ent="box" attr="contents" aggr-size="2"/></result> ### aggr-size
<result><s:fwd ent="node" attr="next"/></result> ### stops with an error wherever the optional node.next is unset
<result><s:fwd ent="crate" attr="grid"/></result> ### optional ### aggregate of aggregates
<result><s:inv ent="node" attr="holders"/></result> ### sees only stored references
<result><s:val ent="box" attr="tags" aggr="*"><neq>a</neq></s:val></result> ### as a whole, not member by member
<result><items><s:val ent="box" attr="tags" aggr="*"><eq>a</eq></s:val></items></result> ### ignores the comparison
<result><items><s:val ent="painted" attr="shade"/></items></result> ### by position, not by name
<result><s:val ent="painted" attr="shade"><regex>r</regex></s:val></result> ### warning.extension. ### against an item's position
<result><s:val ent="link" attr="weight"><eq param="w"/></s:val></result> ### warning.extension. ### compares a parameter as text
