"""An archway from the panel, and its graph in the node editor."""

import bpy


def story(user):
    yield from user.clear_scene()
    yield from user.open_tab()
    with user.in_view():
        bpy.ops.huizhou.add_pailou("EXEC_DEFAULT", True, code="2-1-1_ridge")
    yield from user.look((3, 0, 3.4), 19, 1.45, 0.3)
    archways = user.addon("blender.scene.archways")

    def graph():
        return archways.read_graph(bpy.data.objects["Pailou"].data)

    with user.in_view():
        bpy.ops.huizhou.edit_graph()
    yield 1.0
    editor, region = user.area("NODE_EDITOR"), user.region(area="NODE_EDITOR")
    yield from user.wait(lambda: editor.spaces.active.edit_tree is not None, 10)
    yield from user.move((region.x + 60, region.y + 60))
    yield 0.5

    def on_node(kind, across, down):
        node = next(node for node in editor.spaces.active.edit_tree.nodes if node.kind == kind)
        x, y = region.view2d.view_to_region(
            node.location.x + across * node.width, node.location.y - down(node), clip=False
        )
        return region.x + x, region.y + y

    def title(kind):
        return on_node(kind, 0.5, lambda node: node.dimensions.y - 18)

    # Clicking a node makes its component active, and Delete takes it off the archway.
    yield from user.click(title("yundan"))
    yield from user.wait(
        lambda: graph().nodes[archways.active_key(bpy.data.objects["Pailou"].data)].kind == "yundan", 10
    )
    whole = graph()
    yield from user.key("DEL")
    yield from user.wait(lambda: len(graph().nodes) == len(whole.nodes) - 1, 10)
    yield from user.key("Z", ctrl=True)
    yield from user.wait(lambda: graph() == whole, 10)
    yield 0.5

    # An illegal link is refused with its reason, and taken away.
    refusals = []
    module = user.addon("blender.archway.graph_editor")
    shown = module.show_refusal
    module.show_refusal = lambda message: (refusals.append(message), shown(message))
    start, end = on_node("pillar", 1, lambda _: 35), on_node("inscribed_board", 0, lambda node: node.dimensions.y - 15)
    yield from user.drag(start, (start[0] + 5, start[1]), (end[0] - 3, end[1]), end)
    yield from user.wait(lambda: refusals, 10)
    assert refusals == ["Inscribed Board cannot attach to Pillar"]
    assert graph() == whole
    yield from user.shot("refusal")
    yield from user.key("ESC")

    yield from user.click(title("pillar"))
    yield 0.6
    yield from user.find("big_lintel", "PROPERTIES", "WINDOW")
    yield from user.key("LEFTMOUSE")
    yield from user.wait(lambda: len(editor.spaces.active.edit_tree.nodes) == len(whole.nodes) + 1, 10)
    yield from user.move((region.x + 60, region.y + 60))
    yield from user.key("Z", ctrl=True)
    yield from user.wait(lambda: graph() == whole, 10)
    yield from user.key("HOME")
    yield from user.shot("graph")
